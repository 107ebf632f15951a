<script lang="ts">
  interface Props {
    width: number;
    height: number;
    edges: readonly { d: string; broadcast?: boolean }[];
  }

  let { width, height, edges }: Props = $props();

  const id = $props.id();
</script>

<svg {width} {height} aria-hidden="true">
  <marker {id} refX="6" refY="3" markerWidth="6" markerHeight="6" orient="auto">
    <path d="M0 0l6 3l-6 3z" />
  </marker>
  {#each edges as { d, broadcast }, i (i)}<path
      {d}
      class="edge"
      class:broadcast
      marker-end="url(#{id})"
    />{/each}
</svg>

<style>
  svg {
    display: block;
    fill: var(--muted);
  }
  .edge {
    fill: none;
    stroke: var(--muted);
    stroke-width: 1.25;
    stroke-linejoin: round;
  }
  .broadcast {
    stroke-dasharray: 4 3;
  }
</style>
