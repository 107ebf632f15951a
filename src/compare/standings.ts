// What is kept of each variant's runs.
import { reasonsOf, worded } from '../engine';
import type { VariantResult } from './api';
import { figuresOf } from './figures';
import { differenceBetween, rowCount, type Result } from './results';
import type { CompareSource, Variant } from './source';
import type { Trial } from './trial';
import { medianOf } from './verdict';

export class Standings {
  readonly #trials = new Map<Variant, Trial[]>();
  readonly #results = new Map<Variant, VariantResult>();
  #finished: readonly VariantResult[] = [];
  /** The first finished variant's that has one. */
  #reference?: Result;

  constructor(
    private readonly variants: readonly Variant[],
    private readonly source: CompareSource,
  ) {}

  get finished(): readonly VariantResult[] {
    return this.#finished;
  }

  get provisional(): VariantResult[] {
    return this.variants.flatMap((variant) => this.#results.get(variant) ?? []);
  }

  hasFailed(variant: Variant): boolean {
    return this.#trials.get(variant)?.at(-1)?.status === 'failed';
  }

  add(variant: Variant, trial: Trial): void {
    this.#trials.set(variant, [...(this.#trials.get(variant) ?? []), trial]);
    this.#results.set(variant, this.#summary(variant).figures);
  }

  /** Compares its result. Variants must finish in their order. */
  finish(variant: Variant): void {
    const { figures, result } = this.#summary(variant);
    const reference = (this.#reference ??= result);
    const difference =
      result && reference && result !== reference ? differenceBetween(reference, result) : undefined;
    const compared = {
      ...figures,
      sameResult: result ? difference === undefined : null,
      ...worded({ difference, warnings: reasonsOf(figures, 'warnings') }),
    };
    this.#results.set(variant, compared);
    this.#finished = [...this.#finished, compared];
    this.#trials.delete(variant);
  }

  /** Of the run that failed, or else the median timed run, or else the last warm-up. */
  #summary(variant: Variant): { figures: VariantResult; result?: Result } {
    const trials = this.#trials.get(variant) ?? [];
    const last = trials[trials.length - 1];
    const timed = trials.slice(this.source.warmups).filter((trial) => trial.status === 'done');
    const median = timed.toSorted((a, b) => a.ms - b.ms).at((timed.length - 1) >> 1);
    const shown = last.status === 'failed' ? last : (median ?? last);
    const { events, tasks, warnings, figures, goals } = shown;
    const [error, answer] = shown.status === 'failed' ? [shown.error] : [undefined, shown.answer];
    const times = error ? [] : timed.map(({ ms }) => ms);
    // A challenge may start by failing, and mending that is no surprise.
    const mended = !error && this.source.goals.length > 0 && variant === this.variants.at(-1);
    const failedOtherwise = error !== undefined && (variant.failsWith ?? error.code) !== error.code;
    return {
      result: answer?.result,
      figures: {
        name: variant.name,
        ms: shown.status === 'failed' ? null : median ? medianOf(times) : shown.ms,
        times,
        sameResult: null,
        resultRows: answer ? rowCount(answer.result) : null,
        expectedToFail: variant.fails && !mended && !failedOtherwise,
        error: error && { message: error.message, position: error.position },
        ...figuresOf(events),
        figures,
        goals,
        preview: answer?.preview,
        tasks,
        events,
        ...worded({ warnings }),
      },
    };
  }
}
