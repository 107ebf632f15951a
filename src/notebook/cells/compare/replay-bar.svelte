<script lang="ts">
  import { t } from '#messages';
  import { formatCount, formatDuration } from '../../common/format';
  import type { Replay } from './replay.svelte';

  let { replay, length, disabled }: { replay: Replay; length: number; disabled: boolean } = $props();

  const STEPS = 200;
  const time = $derived(formatDuration(replay.position ?? length));
</script>

<div class="controls">
  <button class="quiet" {disabled} onclick={() => (replay.playing ? replay.pause() : replay.play())}>
    <svg viewBox="0 0 10 10" aria-hidden="true">
      <path d={replay.playing ? 'M1 0h3v10H1zM6 0h3v10H6z' : 'M1 0l9 5l-9 5z'} />
    </svg>
    {replay.playing ? t('Pause') : t('Replay')}
  </button>
  <input
    type="range"
    aria-label={t('Moment of the replay')}
    aria-valuetext={time}
    {disabled}
    max={STEPS}
    value={length > 0 ? (STEPS * (replay.position ?? length)) / length : STEPS}
    oninput={({ currentTarget }) => replay.seek((currentTarget.valueAsNumber / STEPS) * length)}
  />
  <span class="note">
    {#if !disabled}{replay.position === undefined
        ? t('{times}× slower', { times: formatCount(replay.slowdown) })
        : t('at {time}', { time })}{/if}
  </span>
</div>

<style>
  /* It stays in view for as long as the pictures that it moves do. */
  .controls {
    position: sticky;
    z-index: 1;
    bottom: var(--bottom-bar, 0px);
    background: var(--surface);
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }
  button {
    min-width: 5.2rem;
    margin-left: -0.45rem;
    text-align: left;
  }
  svg {
    width: 0.7em;
    margin-right: 0.2em;
    fill: currentColor;
  }
  input {
    flex: 1;
    min-width: 0;
    height: 1.5rem;
    margin: 0;
  }
  span {
    min-width: 5rem;
  }
</style>
