<script lang="ts">
  import { t } from '#messages';
  import { rankingOf, verdictParts } from '../../../compare/verdict';
  import type { VariantResult } from '../../../host/api';
  import { word } from '../../common/engine-text';
  import type { Column } from './columns';
  import { contrastOf } from './run-measures';

  let { variants, columns }: { variants: readonly VariantResult[]; columns: readonly Column[] } = $props();

  const [lead, rest] = $derived(verdictParts(variants).map((part) => word(part)));
  /** A variant on its own wins nothing, so the card says what it did. */
  const summary = $derived.by(() => {
    const { result, records } = columns.at(0) ?? {};
    if (variants.length > 1 || !result || !records?.tasks.length || result.error) return undefined;
    const counts = { tasks: records.tasks.length, stages: records.stages.length, rows: result.shuffleRows };
    return counts.rows > 0
      ? t(
          '{tasks, plural, one {# task} other {# tasks}} in {stages, plural, one {# stage} other {# stages}} shuffled {rows, plural, one {# row} other {# rows}}',
          counts,
        )
      : t(
          '{tasks, plural, one {# task} other {# tasks}} in {stages, plural, one {# stage} other {# stages}} shuffled nothing',
          counts,
        );
  });
  const contrast = $derived.by(() => {
    const ranking = rankingOf(variants);
    const [fast, slow] = [ranking?.fastest, ranking?.against].map(
      (variant) => variant && columns.find(({ result }) => result === variant),
    );
    return fast && slow ? contrastOf(fast.measures, slow.measures) : '';
  });
</script>

<p role="status">
  {#if rest.length === 1}<strong>{summary ?? lead}{rest}</strong>{:else}<strong>{lead}</strong>{rest}{/if}
  <span>{contrast}</span>
</p>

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
    color: var(--text);
  }
</style>
