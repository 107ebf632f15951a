<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '#messages';
  import { ignoreRepeatedClicks, isRepeatedClick } from './once';

  interface Props {
    title: string;
    width: string;
    onclose: () => void;
    children: Snippet;
  }

  let { title, width, onclose, children }: Props = $props();
  const id = $props.id();
  let dialog: HTMLDialogElement;

  $effect(() => {
    dialog.showModal();
    // After a double click on its opener, the second click would press one of its buttons, or dismiss it.
    ignoreRepeatedClicks();
  });

  function oncancel(event: Event): void {
    if (isRepeatedClick()) event.preventDefault();
  }
</script>

<dialog bind:this={dialog} aria-labelledby={id} closedby="any" style:width {onclose} {oncancel}>
  <header>
    <h2 {id}>{title}</h2>
    <button class="quiet" onclick={() => dialog.close()}>{t('Close')}</button>
  </header>
  {@render children()}
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 1rem);
    max-height: 88vh;
    margin-top: 6vh;
    padding: 1.25rem;
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--surface);
    color: var(--text);
    box-shadow: var(--shadow);
  }
  dialog::backdrop {
    background: rgb(10 14 16 / 0.5);
  }
  header {
    display: flex;
    align-items: start;
    justify-content: space-between;
    gap: 1rem;
    margin-bottom: 0.5rem;
  }
  h2 {
    font-size: 1.05rem;
    overflow-wrap: anywhere;
  }
</style>
