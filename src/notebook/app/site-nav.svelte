<script lang="ts">
  import { t } from '#messages';
  import type { Route } from '../common/route';
  import { sectionOf, SECTIONS } from './sections';

  let { route }: { route: Route } = $props();
</script>

<nav aria-label={t('Pages')}>
  {#each Object.entries(SECTIONS) as [section, { label, href }] (section)}
    <a {href} aria-current={sectionOf(route) === section}>{label}</a>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: 0 clamp(0.8rem, 2vw, 1.5rem);
    margin: 0 2.5rem;
    font-size: 0.9375rem;
    font-weight: 500;
  }
  a {
    padding: 0.35rem 0;
    border-bottom: 2px solid transparent;
    color: var(--muted);
    text-decoration: none;
  }
  a:hover,
  a[aria-current='true'] {
    color: var(--text);
  }
  a[aria-current='true'] {
    border-color: var(--accent);
  }
  @media (max-width: 640px) {
    nav {
      flex-basis: 100%;
      order: 1;
      column-gap: 1.5rem;
      margin: 0.4rem 0 0;
    }
  }
</style>
