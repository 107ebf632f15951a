<!-- A message with tags. Each tag is a snippet of the same name, which gets the text inside it, or plain emphasis. -->
<script lang="ts" generics="Tag extends string">
  import type { Snippet } from 'svelte';
  import type { RichText } from '../common/translator';

  type Element = 'strong' | 'em' | 'b' | 'i' | 'code' | 'kbd';
  type Props = { text: RichText<Tag> } & Record<Exclude<NoInfer<Tag>, Element>, Snippet<[string]>> &
    Partial<Record<Element, Snippet<[string]>>>;

  let { text, ...rest }: Props = $props();
  const snippets = $derived(rest as Partial<Record<string, Snippet<[string]>>>);
</script>

{#each text as part, index (index)}
  {#if typeof part === 'string'}
    {part}
  {:else if snippets[part.tag]}
    {@render snippets[part.tag]?.(part.text)}
  {:else}
    <svelte:element this={part.tag}>{part.text}</svelte:element>
  {/if}
{/each}
