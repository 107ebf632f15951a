<!-- A few choices side by side, each one click away. -->
<script lang="ts" generics="Value">
  interface Props {
    label: string;
    choices: readonly { value: Value; label: string }[];
    value: Value | undefined;
    onchange: (value: Value) => void;
  }

  let { label, choices, value, onchange }: Props = $props();
</script>

<div class="inline-field" role="group" aria-label={label}>
  {label}
  <span>
    {#each choices as choice (choice.value)}
      <button
        type="button"
        aria-pressed={choice.value === value}
        onclick={() => choice.value !== value && onchange(choice.value)}
      >
        {choice.label}
      </button>
    {/each}
  </span>
</div>

<style>
  span {
    display: flex;
    flex-wrap: wrap;
    padding: 2px;
    border-radius: 7px;
    background: var(--wash);
    box-shadow: inset 0 0 0 1px var(--line);
  }
  button {
    min-height: 1.75rem;
    padding: 0 0.6rem;
    border-color: transparent;
    background: none;
    color: var(--muted);
  }
  button:hover {
    color: var(--text);
  }
  button[aria-pressed='true'] {
    border-color: var(--line-strong);
    background: var(--surface);
    color: var(--text);
  }
</style>
