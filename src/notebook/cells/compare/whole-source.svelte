<script lang="ts">
  import { t } from '#messages';
  import { languageIn, SCRIPTS, withVariantAdded } from '../../../compare/source';
  import type { CompareCellState } from '../../state/compare-cell-state.svelte';
  import CodeText from '../../widgets/code-text.svelte';
  import Disclosure from '../../widgets/disclosure.svelte';
  import { once } from '../../widgets/once';

  /** `needed` says that no column shows any of the text. */
  let { cell, needed }: { cell: CompareCellState; needed: boolean } = $props();

  let open = $state(false);

  $effect(() => {
    if (needed || cell.errorAt) open = true;
  });
</script>

<Disclosure summary={t('Set-up and all the code')} bind:open>
  <div class="stack">
    <CodeText
      label={t('Variants of {id}', { id: cell.cell.id })}
      language={languageIn(
        cell.source
          .match(/^--- [^:\n]*/gm)
          ?.join(' ')
          .split(/\s+/) ?? [],
        SCRIPTS,
      ) ?? 'sql'}
      text={cell.source}
      errorAt={cell.errorAt}
      onEdit={(text) => cell.edit(text)}
      onRun={() => cell.execute()}
    />
    <div>
      <button
        class="quiet"
        onclick={once(() =>
          cell.edit(withVariantAdded(cell.source, (number) => t('Variant {number}', { number }))),
        )}
      >
        {t('Add a variant')}
      </button>
    </div>
  </div>
</Disclosure>
