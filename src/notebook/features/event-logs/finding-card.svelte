<script lang="ts">
  import { t } from '#messages';
  import type { Finding } from '../../../host/api';
  import { wordField } from '../../common/engine-text';
  import { formatDuration } from '../../common/format';
  import { lessonNotebook, notebookLink } from '../../common/route';
  import { once } from '../../widgets/once';
  import { modelNotebook } from './notebooks';

  interface Props {
    finding: Finding;
    onstage: (stageId: number) => void;
    oncreate: (text: string) => Promise<void>;
  }

  let { finding, onstage, oncreate }: Props = $props();

  const { cost, fixes, lesson, shape, stageId } = $derived(finding);
  const title = $derived(wordField(finding, 'title'));
</script>

<article aria-label={title}>
  <div class="toolbar">
    <h3>{title}</h3>
    {#if cost > 0}<span class="note">
        {t('cost an estimated {time}', { time: formatDuration(cost) })}
      </span>{/if}
  </div>
  <p>{wordField(finding, 'message')}</p>
  <ol>
    {#each fixes as fix, i (i)}
      <li>
        {wordField(fix, 'text')}{#if fix.code}<pre>{fix.code}</pre>{/if}
      </li>
    {/each}
  </ol>
  <div class="toolbar">
    {#if shape}<button class="primary" onclick={once(() => oncreate(modelNotebook(shape)))}>
        {t('Try it here')}
      </button>{/if}
    {#if stageId !== null}<button onclick={() => onstage(stageId)}>{t('Show the stage')}</button>{/if}
    <a href={notebookLink(lessonNotebook(lesson))}>{t('The lesson')}</a>
  </div>
</article>

<style>
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6rem;
    padding: 0.9rem 1.1rem;
    border: 1px solid var(--line);
    border-left: 4px solid var(--orders);
    border-radius: var(--radius);
    background: var(--surface);
    font-size: 0.9375rem;
    overflow-wrap: anywhere;
  }
  h3 {
    font-size: 1rem;
  }
  ol {
    display: grid;
    gap: 0.4rem;
    margin: 0;
    padding-left: 1.3rem;
    font-size: 0.875rem;
  }
  pre {
    width: fit-content;
    margin: 0.2rem 0 0;
    padding: 0.2rem 0.5rem;
    border-radius: 4px;
    background: var(--wash);
    font: 0.8125rem/1.5 var(--mono);
    white-space: pre-wrap;
  }
</style>
