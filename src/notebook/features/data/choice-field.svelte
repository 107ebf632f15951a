<script lang="ts" generics="T extends string">
  import { t } from '#messages';

  interface Props {
    label: string;
    /** Shown on hovering over the label. */
    hint?: string;
    /** Absent while it is an open question. */
    value: T | undefined;
    options: readonly (readonly [value: T, text: string])[];
    /** Shown while there is no value. */
    unset?: string;
    disabled?: boolean;
    onchoose: (value: T) => void;
  }

  let {
    label,
    hint = label,
    value,
    options,
    unset = t('Choose…'),
    disabled = false,
    onchoose,
  }: Props = $props();
  const id = $props.id();
</script>

<div class="field">
  <label for={id} title={hint}>{label}</label>
  <!-- Given `undefined`, a select shows its first option that can be chosen. -->
  <select {id} value={value ?? ''} {disabled} onchange={(event) => onchoose(event.currentTarget.value as T)}>
    {#if !options.some(([option]) => option === value)}
      <option value={value ?? ''} disabled>{value ?? unset}</option>
    {/if}
    {#each options as [option, text], i (i)}<option value={option}>{text}</option>{/each}
  </select>
</div>

<style>
  label {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
