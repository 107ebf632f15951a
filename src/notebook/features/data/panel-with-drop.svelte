<script lang="ts">
  import { onMount } from 'svelte';
  import type { DataLoader } from '../../state/data-loader.svelte';
  import type { Workspace } from '../../state/workspace.svelte';
  import DataPanel from './data-panel.svelte';

  let { workspace, loader }: { workspace: Workspace; loader: DataLoader } = $props();

  // While the panel shows, it takes the dropped files in the site's place.
  onMount(() => {
    loader.panels++;
    return () => loader.panels--;
  });
</script>

<DataPanel {workspace} {loader} />
