<script lang="ts">
  import { variantColor } from './variant-color';

  let { name, index }: { name: string; index: number } = $props();
</script>

<span class="name"><span class="swatch" style:background={variantColor(index)}></span>{name}</span>

<style>
  .name {
    display: inline-flex;
    align-items: baseline;
    gap: 0.45rem;
    color: var(--text);
    overflow-wrap: break-word;
  }
  .swatch {
    flex: none;
  }
</style>
