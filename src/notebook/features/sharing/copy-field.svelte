<script lang="ts">
  import { t } from '#messages';

  interface Props {
    label: string;
    /** What its button says. */
    action: string;
    text: string;
    primary?: boolean;
  }

  let { label, action, text, primary = false }: Props = $props();

  let copied = $derived<string>(text && '');

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      copied = t('Copied.');
    } catch {
      copied = t('The browser refused to copy. Select the text and copy it yourself.');
    }
  }
</script>

<div>
  <input type="text" readonly aria-label={label} value={text} onfocus={(e) => e.currentTarget.select()} />
  <button class:primary onclick={copy}>{action}</button>
</div>
<p class="note" role="status">{copied}</p>

<style>
  div {
    display: flex;
    gap: 0.75rem;
  }

  p:empty {
    margin-top: -0.4rem;
  }
</style>
