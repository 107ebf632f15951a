<script lang="ts">
  import {
    COURSE_LINK,
    lessonIn,
    LIBRARY_LINK,
    notebookLink,
    analysisRunLink,
    type Route,
  } from '../common/route';
  import { SHIPPED } from './shipped-notebooks';

  let { route }: { route: Route } = $props();

  const learning = $derived(route.kind === 'course' || (route.kind === 'notebook' && !!lessonIn(route.name)));
</script>

<nav aria-label="Pages">
  {#each SHIPPED as { name, label } (name)}
    <a href={notebookLink(name)} aria-current={route.kind === 'notebook' && route.name === name && 'page'}>
      {label}
    </a>
  {/each}
  <a href={COURSE_LINK} aria-current={learning && 'page'}>Course</a>
  <a href={analysisRunLink()} aria-current={route.kind === 'runs' && 'page'}>Tasks</a>
  <a href={LIBRARY_LINK} aria-current={route.kind === 'library' && 'page'}>Notebooks</a>
</nav>

<style>
  nav {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: 0 clamp(0.8rem, 2vw, 1.5rem);
    margin: 0 2.5rem;
    font-size: 0.875rem;
  }
  a {
    padding: 0.35rem 0;
    border-bottom: 2px solid transparent;
    color: var(--muted);
    text-decoration: none;
  }
  a:hover,
  a[aria-current='page'] {
    color: var(--text);
  }
  a[aria-current='page'] {
    border-color: var(--accent);
  }
  @media (max-width: 860px) {
    nav {
      flex-basis: 100%;
      order: 1;
      column-gap: 0.6rem;
      font-size: 0.8125rem;
      margin: 0.4rem 0 0;
    }
  }
</style>
