<script lang="ts">
  import { t } from '#messages';
  import type { StreamSource } from '../../../../host/api';
  import { bridgedTopic } from '../../../../host/stream/kafka-bridge';
  import { once } from '../../../widgets/once';

  let { busy, onstart }: { busy: boolean; onstart: (source: StreamSource) => void } = $props();

  let kind = $state<StreamSource['kind']>('generator');
  // At this rate the busiest bot reaches the default threshold within the window's first slide.
  let rate = $state(2000);
  let bots = $state(3);
  let impressions = $state(90);
  let files = $state<FileList>();
  let url = $state('');
  let ids = $state<'BIGINT' | 'STRING'>('BIGINT');
  let topic = $state<string>();

  void bridgedTopic().then((found) => {
    topic = found;
    if (found && kind === 'generator') kind = 'kafka';
  });

  function submit(): void {
    const file = files?.[0];
    if (kind === 'generator') onstart({ kind, rate, bots, impressions: impressions / 100 });
    else if (kind === 'websocket') onstart({ kind, url: url.trim(), ids });
    else if (kind === 'kafka' && topic) onstart({ kind, topic, ids });
    else if (kind === 'file' && file) onstart({ kind, name: file.name, content: file, rate });
  }
</script>

<form onsubmit={once(submit)}>
  <label class="field">
    {t('Source')}
    <select bind:value={kind}>
      {#if topic}<option value="kafka">{t('Kafka topic {topic}', { topic })}</option>{/if}
      <option value="generator">{t('Live generator')}</option>
      <option value="file">{t('Replay a file')}</option>
      <option value="websocket">{t('WebSocket')}</option>
    </select>
  </label>
  {#if kind === 'websocket'}
    <label class="field wide">
      {t('Address')}
      <input type="text" required placeholder="ws://127.0.0.1:9000" spellcheck="false" bind:value={url} />
    </label>
  {/if}
  {#if kind === 'websocket' || kind === 'kafka'}
    <label class="field">
      {t('User and ad ids')}
      <select bind:value={ids}>
        <option value="BIGINT">{t('Integers')}</option>
        <option value="STRING">{t('Text')}</option>
      </select>
    </label>
  {:else}
    {#if kind === 'file'}
      <label class="field wide">
        {t('An ad log, in any format that the import reads')}
        <input type="file" required bind:files />
      </label>
    {/if}
    <label class="field">
      {kind === 'file' ? t('Lines a second') : t('Events a second')}
      <input type="number" required min="1" max="10000000" bind:value={rate} />
    </label>
  {/if}
  {#if kind === 'generator'}
    <label class="field">
      {t('Bots')} <input type="number" required min="0" max="50" bind:value={bots} />
    </label>
    <label class="field">
      {t('Impressions, % of events')}
      <input type="number" required min="0" max="100" step="any" bind:value={impressions} />
    </label>
  {/if}
  <button class="primary" disabled={busy}>{busy ? t('Starting…') : t('Start')}</button>
</form>

<style>
  form {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0.75rem;
  }
  .field {
    flex: 1 1 8.5rem;
    min-width: 0;
  }
  .wide {
    flex: 3 1 16rem;
  }
  input[type='file'] {
    width: 100%;
    color: var(--text);
    font: inherit;
    line-height: 2rem;
  }
  button {
    min-width: 4.5rem;
  }
</style>
