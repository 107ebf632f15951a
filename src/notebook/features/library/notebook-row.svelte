<script lang="ts">
  import type { Snippet } from 'svelte';

  let { title, href, note, children }: { title: string; href: string; note: string; children: Snippet } =
    $props();
</script>

<li>
  <div class="name">
    <a {href}>{title}</a>
    {#if note}<p class="note">{note}</p>{/if}
  </div>
  <div class="actions" role="group" aria-label={title}>{@render children()}</div>
</li>

<style>
  li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.1rem 1rem;
    padding: 0.65rem 0;
    border-bottom: 1px solid var(--line);
  }
  .name {
    flex: 1 1 18rem;
    overflow-wrap: anywhere;
  }
  a {
    color: var(--text);
    font-weight: 500;
  }
  a:not(:hover) {
    text-decoration: none;
  }
  .actions {
    margin: 0 -0.45rem;
  }
</style>
