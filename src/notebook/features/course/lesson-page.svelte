<script lang="ts">
  import { untrack } from 'svelte';
  import { t } from '#messages';
  import { COURSE_LINK } from '../../common/route';
  import type { CellState, OpenNotebook } from '../../state/open-notebook.svelte';
  import PanelWithDrop from '../data/panel-with-drop.svelte';
  import NotebookPage from '../notebook-page/notebook-page.svelte';
  import { loadedCourse } from './course';
  import LessonList from './lesson-list.svelte';
  import type { Progress } from './progress.svelte';

  let { name, notebook, progress }: { name: string; notebook: OpenNotebook; progress: Progress } = $props();

  const { lessons } = loadedCourse();
  const place = $derived(lessons.findIndex((lesson) => lesson.name === name));
  const [previous, lesson, next] = $derived([-1, 0, 1].map((step) => lessons[place + step]));
  const readsOwnTables = $derived(/^--- +data\b.*\bdemo=/m.test(lesson.text));

  function finishes(cell: CellState): boolean {
    return cell.kind === 'question'
      ? cell.guess !== undefined
      : cell.kind === 'compare' && cell.judgement?.solved === true;
  }

  $effect(() => {
    // It outlasts this page, and so must not read its props.
    const [visited, open] = [name, notebook];
    untrack(() => void progress.visit(visited, () => open.cells.some(finishes)));
  });
</script>

<NotebookPage {notebook}>
  {#snippet side()}
    <nav class="card chapter" aria-label={t('Chapter')}>
      <p><a href={COURSE_LINK}>{t('Course')}</a> / {lesson.chapter}</p>
      <LessonList
        label={lesson.chapter}
        lessons={lessons.filter(({ chapter }) => chapter === lesson.chapter)}
        current={lesson}
        {progress}
      />
    </nav>
  {/snippet}
</NotebookPage>

{#if readsOwnTables}
  <div class="data"><PanelWithDrop workspace={notebook.workspace} loader={notebook.loader} /></div>
{/if}

<nav class="turn" aria-label={t('Lessons')}>
  <span>
    {#if previous}<a rel="prev" href={previous.link}><small>{t('Previous')}</small> {previous.title}</a>{/if}
  </span>
  <label>
    <input
      type="checkbox"
      checked={progress.isDone(name)}
      onchange={({ currentTarget }) => progress.mark(name, currentTarget.checked)}
    />
    {t('Done')}
  </label>
  <a rel="next" href={next?.link ?? COURSE_LINK}>
    <small>{t('Next')}</small>
    {next?.title ?? t('The contents')}
  </a>
</nav>

<style>
  .chapter p {
    margin-bottom: 0.5rem;
    font-size: 0.875rem;
    font-weight: 600;
  }
  @media (max-width: 1039px) {
    .chapter {
      display: none;
    }
  }
  .data {
    max-width: 26rem;
  }
  .turn {
    display: grid;
    grid-template-columns: 1fr auto 1fr;
    align-items: center;
    gap: 1rem;
    padding-top: 1rem;
    border-top: 1px solid var(--line);
  }
  .turn a {
    font-weight: 500;
    text-decoration: none;
  }
  [rel='next'] {
    text-align: right;
  }
  small {
    display: block;
    color: var(--muted);
    font-weight: 400;
  }
</style>
