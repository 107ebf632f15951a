<script lang="ts">
  import { t } from '#messages';
  import { language } from '../../common/language';
  import { loadedCourse } from './course';
  import LessonList from './lesson-list.svelte';
  import type { Progress } from './progress.svelte';
  import { LessonSearch } from './search';

  let { progress }: { progress: Progress } = $props();

  const course = loadedCourse();
  // Derived, so that it is built only for the first query.
  const index = $derived(new LessonSearch(course));

  // The query is kept with the history's entry, so that Back and a reload return to its results.
  const kept: unknown = (history.state as { query?: unknown } | null)?.query;
  let query = $state(typeof kept === 'string' ? kept : '');
  const found = $derived(query.trim() ? index.find(query) : undefined);
  const done = $derived(course.lessons.filter(({ name }) => progress.isDone(name)).length);
  const last = $derived(course.find(progress.last));
  const next = $derived(
    course.lessons.slice(last && course.lessons.indexOf(last)).find(({ name }) => !progress.isDone(name)),
  );

  function search(text: string): void {
    query = text;
    try {
      history.replaceState({ query }, '');
    } catch {
      // Safari refuses more than 100 such calls in ten seconds. The search itself must go on.
    }
  }

  $effect(() => void progress.refresh());
</script>

<svelte:window onfocus={() => progress.refresh()} />

<div class="with-side">
  <div class="contents stack">
    <h1>{t('Tuning Spark, by experiment')}</h1>
    <p class="lead">
      {t(
        'Each lesson runs one technique on a small cluster in this tab, and counts what it changed. Predict the result, look at the run, then turn the knob. You need to know SQL, and nothing about Spark.',
      )}
    </p>
    {#if language !== 'en'}
      <p class="note">
        {t('A language model translated this course from the English. Code and its comments stay English.')}
      </p>
    {/if}
    <p class="start">
      {#if next}<a href={next.link}>
          {last
            ? t('Go on with: {title}', { title: next.title })
            : t('Start with: {title}', { title: next.title })}
        </a>{/if}
      <span class="note">{t('{done} of {count} done', { done, count: course.lessons.length })}</span>
    </p>
    <input
      type="text"
      role="searchbox"
      aria-label={t('Search the lessons')}
      placeholder={t('Search for a symptom, a setting or an operator')}
      bind:value={() => query, search}
    />
    <p class="note" role="status">
      {found ? t('{n, plural, one {# lesson} other {# lessons}} found.', { n: found.length }) : ''}
    </p>
    {#if found}
      <LessonList label={t('Lessons found')} lessons={found} {progress} />
    {:else}
      {#each course.chapters as { title, lessons } (title)}
        <h2>{title}</h2>
        <LessonList label={title} {lessons} {progress} />
      {/each}
    {/if}
  </div>
  <section class="card symptoms" aria-label={t('Symptoms')}>
    <h2>{t('What do you see?')}</h2>
    <dl>
      {#each course.symptoms as { symptom, lessons } (symptom)}
        <div>
          <dt>{symptom}</dt>
          {#each lessons as { link, title } (link)}<dd><a href={link}>{title}</a></dd>{/each}
        </div>
      {/each}
    </dl>
  </section>
</div>

<style>
  .contents {
    max-width: 44rem;
  }
  h1 {
    font: 600 clamp(2rem, 5vw, 2.75rem) / 1.15 var(--serif);
    letter-spacing: -0.015em;
  }
  h2 {
    margin-top: 1rem;
    font: 600 1.4rem var(--serif);
  }
  .lead {
    font: 1.125rem/1.6 var(--serif);
  }
  .start {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0.25rem 1rem;
  }
  .start a {
    font-weight: 600;
  }
  input {
    height: 2.4rem;
    font-size: 0.9375rem;
  }
  .symptoms {
    align-self: start;
    font-size: 0.8125rem;
  }
  .symptoms h2 {
    margin: 0;
    font-size: 1.2rem;
  }
  dt {
    margin-top: 0.8rem;
    font-weight: 600;
  }
  dd a {
    display: inline-block;
    min-height: 1.5rem;
    line-height: 1.5rem;
    text-decoration: none;
  }
  dd a:hover {
    text-decoration: underline;
  }
</style>
