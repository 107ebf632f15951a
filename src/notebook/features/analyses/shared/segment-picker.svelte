<script lang="ts">
  import { t } from '#messages';
  import { clipped } from '../../../widgets/series';
  import type { Segment } from './segments';

  const OFFERED = 300;

  /** `value` is a segment's key, or empty for all. */
  let { segments, value = $bindable() }: { segments: readonly Segment[]; value: string } = $props();

  const offered = $derived(segments.slice(0, OFFERED));
</script>

<label class="inline-field">
  {t('Segment')}
  <select bind:value={() => (offered.some(({ key }) => key === value) ? value : ''), (key) => (value = key)}>
    <option value="">{t('All {count, number}', { count: segments.length })}</option>
    {#each offered as { key, label } (key)}<option value={key}>{clipped(label, 60)}</option>{/each}
    {#if segments.length > OFFERED}<option disabled>{t('For a smaller one, set a filter')}</option>{/if}
  </select>
</label>
