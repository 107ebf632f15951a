<script lang="ts">
  import { t } from '#messages';
  import MarkdownLine from '../../cells/markdown-line.svelte';
  import { loadedCourse, type Lesson } from './course';
  import type { Progress } from './progress.svelte';

  interface Props {
    label: string;
    lessons: readonly Lesson[];
    progress: Progress;
    /** With it, the list is an outline without summaries. */
    current?: Lesson;
  }

  let { label, lessons, progress, current }: Props = $props();

  const course = loadedCourse();
</script>

<ol aria-label={label} class:outline={current}>
  {#each lessons as lesson (lesson.name)}
    <li>
      {#if progress.isDone(lesson.name)}
        <span class="mark done" role="img" aria-label={t('Done')}>✓</span>
      {:else}
        <span class="mark">{course.lessons.indexOf(lesson) + 1}</span>
      {/if}
      <div>
        <a href={lesson.link} aria-current={lesson === current && 'page'}>{lesson.title}</a>
        {#if !current}<p class="note"><MarkdownLine source={lesson.summary} /></p>{/if}
      </div>
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    gap: 0.7rem;
    margin: 0;
    padding: 0;
  }
  li {
    display: grid;
    grid-template-columns: 1.25rem minmax(0, 1fr);
    align-items: baseline;
    gap: 0.6rem;
  }
  .mark {
    color: var(--muted);
    font-size: 0.75rem;
    text-align: right;
  }
  .done {
    color: var(--accent-text);
    font-weight: 700;
  }
  a {
    font-weight: 500;
    text-decoration: none;
  }
  a:hover {
    text-decoration: underline;
  }
  .outline {
    gap: 0.3rem;
    font-size: 0.8125rem;
  }
  .outline a {
    color: var(--muted);
    font-weight: 400;
  }
  .outline [aria-current='page'] {
    color: var(--text);
    font-weight: 600;
  }
</style>
