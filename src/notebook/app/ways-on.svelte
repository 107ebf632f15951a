<script lang="ts">
  import { rich, t } from '#messages';
  import { COURSE_LINK } from '../common/route';
  import { chooseFiles } from '../features/data/file-chooser';
  import Rich from '../widgets/rich.svelte';
  import type { Site } from './site.svelte';

  let { site }: { site: Site } = $props();

  function analyse(): void {
    chooseFiles('files', (files) => site.loader.preview(files));
  }
</script>

{#snippet i(text: string)}<i>{text}</i>{/snippet}

<nav class="note" aria-label={t('Ways to start')}>
  <span>
    <Rich text={rich('<link>Learn</link> <i>to tune Spark</i>')} {i}>
      {#snippet link(text)}<a href={COURSE_LINK}>{text}</a>{/snippet}
    </Rich>
  </span>
  <span>
    <Rich text={rich('<action>Analyse my logs</action> <i>in this tab</i>')} {i}>
      {#snippet action(text)}<button onclick={analyse}>{text}</button>{/snippet}
    </Rich>
  </span>
  <span>
    <Rich text={rich('<action>Teach</action> <i>from this page</i>')} {i}>
      {#snippet action(text)}<button onclick={() => (site.presenting = true)}>{text}</button>{/snippet}
    </Rich>
  </span>
</nav>

<style>
  nav {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1.5rem;
  }
  a,
  button {
    display: inline-block;
    min-height: 0;
    padding: 0.25rem 0;
    border: 0;
    background: none;
    color: var(--accent-text);
    font-weight: 600;
    text-decoration: underline;
    text-underline-offset: 0.15em;
  }
  i {
    font-style: normal;
  }
  @media (max-width: 720px) {
    nav {
      column-gap: 0.9rem;
    }
    i {
      display: none;
    }
  }
</style>
