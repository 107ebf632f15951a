<script lang="ts">
  import { t } from '#messages';
  import { once } from '../../widgets/once';
  import type { RunHistory } from './run-history.svelte';
  import { nameText, paramText, timeText } from './run-text';

  let { history }: { history: RunHistory } = $props();
</script>

<section class="card stack" aria-label={t('Schedules')}>
  <h2>{t('Schedules')}</h2>
  {#each history.schedules as { scheduleId, name, module, strategy, param, cron, timeZone, nextTime } (scheduleId)}
    <div class="schedule">
      <div>
        <p><strong>{scheduleId}. {nameText({ module, name })}</strong> <code>{cron}</code></p>
        <p class="note">{module} · {strategy} · {paramText(param)}</p>
        <p class="note">
          {nextTime === undefined
            ? t('It has no further runs.')
            : t('Next run: {time} ({timeZone})', { time: timeText(nextTime, timeZone), timeZone })}
        </p>
      </div>
      <button class="quiet" onclick={once(() => history.act((engine) => engine.unschedule(scheduleId)))}>
        {t('Stop repeating')}
      </button>
    </div>
  {/each}
</section>

<style>
  h2 {
    font-size: 0.9375rem;
  }
  .schedule {
    display: flex;
    align-items: start;
    justify-content: space-between;
    gap: 0.5rem;
    font-size: 0.875rem;
    overflow-wrap: anywhere;
  }
  code {
    margin-left: 0.5rem;
    white-space: nowrap;
  }
</style>
