<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Position } from '../../../engine';
  import type { CompareProgress, Comparison } from '../../../host/api';
  import { showsResults, withVariantAdded } from '../../../compare/source';
  import type { Problem } from '../../common/problem';
  import CodeText from '../../widgets/code-text.svelte';
  import Lazy from '../../widgets/lazy.svelte';
  import Notice from '../../widgets/notice.svelte';

  interface Props {
    id: string;
    source: string;
    /** The last comparison that finished. */
    comparison?: Pick<Comparison, 'variants' | 'verdict' | 'passed'>;
    /** The newest that `onProgress` gave. It counts only while `running`. */
    progress?: CompareProgress;
    running: boolean;
    stale?: boolean;
    problem?: Problem;
    errorAt?: Position;
    onedit: (source: string) => void;
    onrun: () => void;
    /** The notebook's Run and Stop. */
    controls: Snippet;
  }

  let { id, source, comparison, progress, running, stale, problem, errorAt, onedit, onrun, controls }: Props =
    $props();

  const loadResults = (): Promise<typeof import('./compare-results.svelte')> =>
    import('./compare-results.svelte');
  const live = $derived(running ? progress : undefined);
  // While a knob is turned, the old figures stay in place until all the new ones are there.
  const shown = $derived(comparison ?? (live?.finished.length ? { variants: live.finished } : undefined));
</script>

<div class="stack">
  <CodeText
    label="Variants of {id}"
    language={/^--- [^:\n]* js\b/m.test(source) ? 'js' : 'sql'}
    text={source}
    {errorAt}
    onEdit={(text) => onedit(text)}
    onRun={() => onrun()}
  />
  <div class="controls">
    <div>{@render controls()}</div>
    <button class="quiet" onclick={() => onedit(withVariantAdded(source))}>Add a variant</button>
  </div>
  {#if live}
    <div class="note">
      <span>{live.label}</span>
      <progress aria-label="Comparison" value={live.share}></progress>
    </div>
  {/if}
  {#if problem}
    <Notice tone="error"><p>{problem.message}</p></Notice>
  {:else if shown}
    <div class:stale={comparison && (stale || running)}>
      <Lazy load={loadResults} props={{ ...shown, showResults: showsResults(source) }} />
    </div>
  {/if}
</div>

<style>
  .controls {
    display: flex;
    align-items: center;
    gap: 0.75rem;
  }
  .controls div {
    flex: 1;
    min-width: 0;
  }
</style>
