<script lang="ts">
  import { t } from '#messages';
  import Modal from '../../widgets/modal.svelte';
  import { titleOf, withTitle } from '../../document/title';

  interface Props {
    text: string;
    onrename: (text: string) => void;
    onclose: () => void;
  }

  let { text, onrename, onclose }: Props = $props();
  let title = $derived(titleOf(text));

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onrename(withTitle(text, title));
    onclose();
  }
</script>

<Modal title={t('Rename the notebook')} width="28rem" {onclose}>
  <form onsubmit={submit}>
    <!-- svelte-ignore a11y_autofocus (it is the dialog's only field) -->
    <input
      type="text"
      aria-label={t('Title')}
      autofocus
      bind:value={title}
      onfocus={(e) => e.currentTarget.select()}
    />
    <button class="primary" disabled={!title.trim()}>{t('Rename')}</button>
  </form>
</Modal>

<style>
  form {
    display: flex;
    gap: 0.5rem;
  }
</style>
