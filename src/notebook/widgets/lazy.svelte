<script lang="ts" generics="Props extends object">
  import { untrack, type Component } from 'svelte';
  import { t } from '#messages';
  import { toProblem } from '../common/problem';
  import Notice from './notice.svelte';
  import { getReport } from './report-context';

  let { load, props }: { load: () => Promise<{ default: Component<Props> }>; props: Props } = $props();

  // Derived in two steps, so that the view remounts only when `load` changes, and not on other prop changes.
  const loader = $derived(load);
  const loading = $derived(loader());
  getReport()?.waitFor(untrack(() => loading));
</script>

{#await loading then { default: View }}
  <View {...props} />
{:catch failure}
  <Notice tone="error">
    <p>
      {t('This part of the page could not be loaded; reload the page. {cause}', {
        cause: toProblem(failure).message,
      })}
    </p>
  </Notice>
{/await}
