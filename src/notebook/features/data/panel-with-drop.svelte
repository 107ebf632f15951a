<script lang="ts">
  import { onMount } from 'svelte';
  import type { DataLoader } from '../../state/data-loader.svelte';
  import type { Workspace } from '../../state/workspace.svelte';
  import DataPanel from './data-panel.svelte';

  let {
    workspace,
    loader,
    folded = false,
  }: { workspace: Workspace; loader: DataLoader; folded?: boolean } = $props();

  // While the panel shows, its drop zone replaces the app's.
  onMount(() => {
    loader.panels++;
    return () => loader.panels--;
  });
</script>

<DataPanel {workspace} {loader} {folded} />
