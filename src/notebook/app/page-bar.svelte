<!-- The line under the header: the analyses to turn to, and what can be done with the page. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
  import type { Route } from '../common/route';
  import { analysisPages, sectionOf } from './sections';

  let { route, children }: { route: Route; children?: Snippet } = $props();
</script>

<div class="bar">
  {#if sectionOf(route) === 'analyse'}
    <nav aria-label={t('Analyses')}>
      {#each analysisPages(route) as { label, href, current } (href)}
        <a {href} aria-current={current && 'page'}>{label}</a>
      {/each}
    </nav>
  {/if}
  {@render children?.()}
</div>

<style>
  .bar,
  nav {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.1rem;
  }
  .bar {
    margin: -1.25rem 0 -0.25rem;
    padding-top: 0.5rem;
    border-top: 1px solid var(--line);
  }
  nav {
    margin-left: -0.6rem;
  }
  a {
    padding: 0.3rem 0.6rem;
    border-radius: 6px;
    color: var(--muted);
    font-size: 0.8125rem;
    text-decoration: none;
  }
  a:hover,
  a[aria-current='page'] {
    background: var(--wash);
    color: var(--text);
  }
  a[aria-current='page'] {
    color: var(--accent-text);
    font-weight: 600;
  }
</style>
