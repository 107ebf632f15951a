/** About how long a replay lasts. */
const REPLAY_MS = 8000;
const SLOWDOWNS = [2, 3, 4, 5, 10, 20, 50, 100, 200, 500, 1000];

/** A clock that plays recorded runs again in slow motion. */
export class Replay {
  /** Milliseconds from the runs' start. Undefined while they are shown whole. */
  position = $state<number>();
  playing = $state(false);
  private frame = 0;

  constructor(private readonly length: () => number) {}

  get slowdown(): number {
    return SLOWDOWNS.findLast((factor) => factor * this.length() <= REPLAY_MS) ?? SLOWDOWNS[0];
  }

  play(): void {
    this.pause();
    this.playing = true;
    let last: number | undefined;
    const advance = (time: number): void => {
      this.seekTo((this.position ?? 0) + (time - (last ?? time)) / this.slowdown);
      last = time;
      if (this.position === undefined) this.playing = false;
      else this.frame = requestAnimationFrame(advance);
    };
    this.frame = requestAnimationFrame(advance);
  }

  pause(): void {
    cancelAnimationFrame(this.frame);
    this.playing = false;
  }

  seek(ms: number): void {
    this.pause();
    this.seekTo(ms);
  }

  stop(): void {
    this.pause();
    this.position = undefined;
  }

  private seekTo(ms: number): void {
    this.position = ms < this.length() ? ms : undefined;
  }
}
