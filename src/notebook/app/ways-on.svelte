<script lang="ts">
  import { COURSE_LINK } from '../common/route';
  import { chooseFiles } from '../features/data/file-chooser';
  import type { Site } from './site.svelte';

  let { site }: { site: Site } = $props();

  function analyse(): void {
    chooseFiles('files', (files) => site.loader.preview(files));
  }
</script>

<nav class="note" aria-label="Ways to start">
  <span><a href={COURSE_LINK}>Learn</a> <i>to tune Spark</i></span>
  <span><button onclick={analyse}>Analyse my logs</button> <i>in this tab</i></span>
  <span><button onclick={() => (site.presenting = true)}>Teach</button> <i>from this page</i></span>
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
