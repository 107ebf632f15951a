<script lang="ts">
  import { t } from '#messages';
  import { toProblem } from '../../common/problem';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import type { AutosavedNotebook } from './autosaved-notebook.svelte';
  import { labelled, type Library } from './library';

  let {
    autosaved,
    library,
    onclose,
  }: { autosaved: AutosavedNotebook; library: Library; onclose: () => void } = $props();
  let problem = $state<string>();

  const reset = once(async (keepCopy: boolean) => {
    try {
      if (keepCopy) await library.create(labelled(autosaved.notebook, t('my edits')));
      if (autosaved.original) await autosaved.replace(autosaved.original);
      onclose();
    } catch (error) {
      problem = toProblem(error).message;
    }
  });
</script>

<Modal title={t('Reset this notebook?')} width="30rem" {onclose}>
  <div class="stack">
    <p class="note">
      {autosaved.shipped
        ? t('Its text, code and knobs become those that ship with Shufflebook. Your tables stay as they are.')
        : t('Its text, code and knobs become those of the link. Your tables stay as they are.')}
    </p>
    {#if problem}<Notice tone="error"><p>{problem}</p></Notice>{/if}
    <div class="row">
      <button class="primary" onclick={() => reset(true)}>{t('Keep a copy and reset')}</button>
      <button onclick={() => reset(false)}>{t('Discard my edits')}</button>
    </div>
  </div>
</Modal>

<style>
  .row {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem;
  }
</style>
