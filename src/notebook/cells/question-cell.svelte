<script lang="ts">
  import { rich, t } from '#messages';
  import type { QuestionCellState } from '../state/static-cells.svelte';
  import Notice from '../widgets/notice.svelte';
  import { FormDraft } from './form-draft.svelte';
  import MarkdownLine from './markdown-line.svelte';
  import Rich from '../widgets/rich.svelte';

  let { cell, readonly }: { cell: QuestionCellState; readonly: boolean } = $props();

  const group = $props.id();
  const { question, guess } = $derived(cell);
  const form = new FormDraft(
    () => cell,
    () => ({
      ask: question.ask,
      lines: question.options.join('\n'),
      answer: question.answer,
      why: question.why,
    }),
    ({ lines, ...others }, start) => {
      const options = lines?.split('\n').filter((line) => line.trim());
      const answer = others.answer ?? start.answer;
      cell.change({ ...others, ...(options && { options, answer: Math.min(answer, options.length - 1) }) });
    },
  );
  const { fields, problem } = $derived(form);
</script>

<section id={cell.cell.id} class="stack" aria-label={t('Question {id}', { id: cell.cell.id })}>
  <fieldset class="card">
    <legend><MarkdownLine source={question.ask} /></legend>
    {#each question.options as option, i (i)}
      <label class:right={guess !== undefined && i === question.answer}>
        <input type="radio" name={group} checked={guess === i} onchange={() => (cell.guess = i)} />
        <MarkdownLine source={option} />
      </label>
    {/each}
    <p role="status">
      {#if guess !== undefined}
        <strong>
          {#if guess === question.answer}{t('Yes.')}{:else}
            <Rich text={rich('No: <answer></answer>.')}>
              {#snippet answer()}<MarkdownLine
                  source={question.options[question.answer].replace(/[.。]$/, '')}
                />{/snippet}
            </Rich>
          {/if}
        </strong>
        <MarkdownLine source={question.why} />
      {/if}
    </p>
  </fieldset>
  {#if cell.editing && !readonly}
    <form
      class="card stack editing"
      aria-label={t('Edit the question')}
      onchange={() => form.finish()}
      onsubmit={(event) => event.preventDefault()}
    >
      <label class="field">
        {t('Question')} <input type="text" bind:value={() => fields.ask, (value) => form.set('ask', value)} />
      </label>
      <label class="field">
        {t('Options, two or more, one on a line')}
        <textarea rows="4" bind:value={() => fields.lines, (value) => form.set('lines', value)}></textarea>
      </label>
      <label class="field">
        {t('Answer')}
        <select bind:value={() => fields.answer, (value) => form.set('answer', value)}>
          {#each question.options as option, i (i)}<option value={i}>{option}</option>{/each}
        </select>
      </label>
      <label class="field">
        {t('Why')} <input type="text" bind:value={() => fields.why, (value) => form.set('why', value)} />
      </label>
      {#if problem}<Notice tone="error"><p>{problem}</p></Notice>{/if}
    </form>
  {/if}
</section>

<style>
  section {
    max-width: 42rem;
  }
  fieldset {
    min-width: 0;
    margin: 0;
    font-size: 0.9375rem;
  }
  legend {
    float: left;
    width: 100%;
    margin-bottom: 0.5rem;
    padding: 0;
    font: 1.125rem/1.45 var(--serif);
  }
  fieldset label {
    display: flex;
    clear: both;
    align-items: baseline;
    gap: 0.5rem;
    margin: 0 -0.5rem;
    padding: 0.35rem 0.5rem;
    border-radius: 6px;
    cursor: pointer;
  }
  fieldset label:hover {
    background: var(--wash);
  }
  fieldset label.right {
    background: color-mix(in srgb, var(--accent) 13%, transparent);
  }
  p:has(strong) {
    margin-top: 0.6rem;
  }
  textarea {
    border: 1px solid var(--line-strong);
    border-radius: 6px;
    background: none;
    color: var(--text);
    font: inherit;
  }
</style>
