<script lang="ts">
  import { t, translate } from '#messages';
  import { Settings, type RunRecords } from '../../engine';
  import { joinSentences } from '../common/format';
  import Disclosure from '../widgets/disclosure.svelte';
  import { inTurn } from './run-words';

  let { records }: { records: RunRecords } = $props();

  const settings = $derived(
    new Settings().list().map(({ key, meaning, default: fallback = t('not set') }) => {
      const values = [...new Set(records.jobs.map((job) => job.settings?.[key] ?? fallback))];
      return { key, meaning, fallback, values, changed: values.some((value) => value !== fallback) };
    }),
  );
  const changed = $derived(settings.filter((setting) => setting.changed));
</script>

{#snippet list(shown: typeof settings)}
  <dl>
    {#each shown as setting (setting.key)}
      <dt><code>{setting.key} = <b>{inTurn(setting.values)}</b></code></dt>
      <dd class="note">
        {joinSentences([
          translate(setting.meaning),
          setting.changed && t('Default: {value}.', { value: setting.fallback }),
        ])}
      </dd>
    {/each}
  </dl>
{/snippet}

{#if records.jobs.some((job) => !job.settings)}
  <p class="note">{t('This run was stored without its settings. Run it again to see them.')}</p>
{:else}
  <p class="note">
    {changed.length > 0
      ? t('The settings that this run changed.')
      : t('This run used the default of every setting.')}
  </p>
  {@render list(changed)}
  <Disclosure summary={t('Settings at their defaults')}>
    {@render list(settings.filter((setting) => !setting.changed))}
  </Disclosure>
{/if}

<style>
  dl {
    font-size: 0.8125rem;
    overflow-wrap: anywhere;
  }
  dd {
    margin-bottom: 0.5rem;
    padding-bottom: 0.5rem;
    border-bottom: 1px solid var(--line);
  }
  b {
    color: var(--accent-text);
  }
</style>
