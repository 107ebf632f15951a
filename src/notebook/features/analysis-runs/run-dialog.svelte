<script lang="ts">
  import { untrack } from 'svelte';
  import { t } from '#messages';
  import { reason, ShufflebookError } from '../../../engine';
  import type { ModuleName, TaskInfo, TaskQueue } from '../../../host/api';
  import StrategyPicker from '../../cells/strategy-picker.svelte';
  import { language } from '../../common/language';
  import { toProblem } from '../../common/problem';
  import { DEFAULT_STRATEGY } from '../../document/notebook-file';
  import type { Param } from '../../state/parameters';
  import type { Workspace } from '../../state/workspace.svelte';
  import Modal from '../../widgets/modal.svelte';
  import Notice from '../../widgets/notice.svelte';
  import { once } from '../../widgets/once';
  import { nameText } from './run-text';

  let { workspace, like, onclose }: { workspace: Workspace; like?: TaskInfo; onclose: () => void } = $props();

  const model = untrack(() => like);
  // A pasted `task_param` is most often the course's, for its first analysis.
  let module = $state<ModuleName>(model?.module ?? 'sessions');
  let name = $state(model ? nameText(model) : '');
  let strategy = $state(model?.strategy ?? DEFAULT_STRATEGY);
  let queue = $state<TaskQueue | ''>(model?.queue ?? '');
  let text = $state(model ? JSON.stringify(model.param, undefined, 2) : '');
  let repeats = $state(false);
  let cron = $state('0 6 * * *');
  let problem = $state<string>();

  function readParam(): Param {
    let value: unknown;
    try {
      value = JSON.parse(text.trim() || '{}');
    } catch (error) {
      throw new ShufflebookError(
        'parameter',
        reason('INVALID_PARAMETERS', 'The parameters are not JSON. {cause}', {
          cause: toProblem(error).message,
        }),
      );
    }
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Param;
    throw new ShufflebookError(
      'parameter',
      reason('INVALID_PARAMETERS', 'The parameters must be a JSON object, in braces.'),
    );
  }

  async function submit(): Promise<void> {
    try {
      const engine = await workspace.engine;
      const options = { name, strategy, queue: queue || undefined };
      if (repeats) await engine.schedule(cron, module, readParam(), options);
      else await engine.submitTask(module, readParam(), options);
      onclose();
    } catch (error) {
      problem = toProblem(error).message;
    }
  }
</script>

<Modal title={model ? t('Duplicate task {id}', { id: model.taskId }) : t('New task')} width="38rem" {onclose}>
  <form class="stack" onsubmit={once(submit)}>
    <div class="fields">
      <label class="field">
        {t('Module')}
        <select bind:value={module} onchange={() => (strategy = DEFAULT_STRATEGY)}>
          {#each workspace.analysisNames as option (option)}<option value={option}>
              {language === 'en' ? option : workspace.analyses[option].title}
            </option>{/each}
        </select>
      </label>
      <label class="field">
        {t('Name')} <input type="text" bind:value={name} placeholder={workspace.analyses[module].title} />
      </label>
      <label class="field">
        {t('Queue')}
        <select bind:value={queue}>
          <option value="">{t('Automatic')}</option>
          <option value="short">{t('short')}</option>
          <option value="long">{t('long')}</option>
        </select>
      </label>
    </div>
    <StrategyPicker {workspace} {module} bind:value={strategy} />
    <label class="field">
      {t("Parameters, as JSON. The course's task_param can be pasted as it is")}
      <textarea
        rows="7"
        spellcheck="false"
        bind:value={text}
        placeholder={JSON.stringify({ startAge: ['20'], endAge: ['50'] })}></textarea>
    </label>
    <label class="repeat"><input type="checkbox" bind:checked={repeats} /> {t('Repeat on a schedule')}</label>
    {#if repeats}
      <label class="field">
        {t('Cron: minute, hour, day, month, weekday')} <input type="text" bind:value={cron} />
      </label>
      <p class="note">
        {t(
          'Each run is for the day before, in {timeZone}, in place of any dates above. It runs while a tab is open, and catches up once when you come back.',
          { timeZone: workspace.timeZone },
        )}
      </p>
    {/if}
    {#if problem}<Notice tone="error"><p>{problem}</p></Notice>{/if}
    <div><button class="primary">{repeats ? t('Save the schedule') : t('Queue the task')}</button></div>
  </form>
</Modal>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr));
    gap: 0.6rem;
  }
  textarea {
    padding: 0.5rem;
    border: 1px solid var(--line-strong);
    border-radius: 6px;
    background: var(--surface);
    color: var(--text);
    font: 0.8125rem/1.5 var(--mono);
    resize: vertical;
  }
  .repeat {
    font-size: 0.8125rem;
  }
</style>
