<script lang="ts" generics="View extends string">
  import { t } from '#messages';

  interface Props {
    views: readonly View[];
    labels?: Readonly<Record<View, string>>;
    view: View;
    onchoose: (view: View) => void;
  }

  let { views, labels, view, onchoose }: Props = $props();
</script>

<div class="views" role="group" aria-label={t('Views')}>
  {#each views as name (name)}
    <button aria-pressed={view === name} onclick={() => onchoose(name)}>{labels?.[name] ?? name}</button>
  {/each}
</div>

<style>
  .views {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1.25rem;
    border-bottom: 1px solid var(--line);
  }
  button {
    margin-bottom: -1px;
    padding: 0;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
    color: var(--text);
  }
  @media (max-width: 480px) {
    .views {
      justify-content: space-between;
      gap: 0 0.3rem;
    }
    button {
      font-size: 0.75rem;
    }
  }
</style>
