<script lang="ts">
  import { t, translate } from '#messages';
  import type { ModuleName, StrategyInfo } from '../../host/api';
  import type { Workspace } from '../state/workspace.svelte';

  interface Props {
    workspace: Workspace;
    module: ModuleName;
    value: string;
    disabled?: boolean;
  }

  let { workspace, module, value = $bindable(), disabled = false }: Props = $props();
  const id = $props.id();
  let known = $state.raw<readonly StrategyInfo[]>([]);

  const summary = $derived(known.find(({ name }) => name === value)?.summary);

  $effect(() => {
    if (workspace.state.kind !== 'ready') return;
    const wanted = module;
    void workspace.engine.then(async (engine) => (known = await engine.strategies(wanted)));
  });
</script>

<div>
  <span class="field">
    <label for="{id}-select">{t('Strategy')}</label>
    <select id="{id}-select" bind:value {disabled} aria-describedby={id}>
      {#each new Set([...known.map(({ name }) => name), value]) as name (name)}
        <option value={name}>{name}</option>
      {/each}
    </select>
  </span>
  <p {id} class="note">{summary && translate(summary)}</p>
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0.25rem 0.75rem;
  }
  .field {
    width: 10.5rem;
  }
  p {
    display: flex;
    flex: 1 1 16rem;
    align-items: center;
    min-height: 2rem;
    line-height: 1.25;
  }
</style>
