<script lang="ts">
  import { rankingOf, verdictParts } from '../../../compare/verdict';
  import type { VariantResult } from '../../../host/api';
  import type { Column } from './columns';
  import { contrastOf } from './run-measures';

  let { variants, columns }: { variants: readonly VariantResult[]; columns: readonly Column[] } = $props();

  const [lead, rest] = $derived(verdictParts(variants));
  const contrast = $derived.by(() => {
    const ranking = rankingOf(variants);
    const [fast, slow] = [ranking?.fastest, ranking?.against].map(
      (variant) => variant && columns.find(({ result }) => result === variant),
    );
    return fast && slow ? contrastOf(fast.measures, slow.measures) : '';
  });
</script>

<p role="status"><strong>{lead}</strong>{rest} <span>{contrast}</span></p>

<style>
  p {
    color: var(--muted);
    font-size: var(--reason-size, 0.9375rem);
    overflow-wrap: anywhere;
  }
  strong {
    color: var(--text);
    font: 600 var(--verdict-size, clamp(1.2rem, 3vw, 1.5rem)) / 1.25 var(--serif);
  }
  span {
    display: block;
    color: var(--text);
  }
</style>
