// Coordinates a comparison: which variant runs when, and what is kept of its runs.
import { ShufflebookError } from '../engine';
import { stoppedError } from '../modules/runs/stopped';
import type { CompareOptions, Comparison, VariantResult } from './api';
import type { BenchLink } from './bench';
import { figuresOf } from './figures';
import { differenceBetween, rowCount, type Result } from './results';
import { badLine, inPlace, parseCompare, type Variant } from './source';
import { runTrial, type Trial, type TrialContext } from './trial';
import type { RunTrialProgram } from './trial-program';
import { medianOf, verdictOf } from './verdict';

export type Compare = (source: string, options?: CompareOptions) => Promise<Comparison>;

/** Comparisons take turns, whichever session's bench they use, since one would disturb the times of another. */
export function comparer(runProgram: RunTrialProgram): (bench: BenchLink) => Compare {
  let last: Promise<unknown> = Promise.resolve();
  let count = 0;
  return (bench) =>
    (text, options = {}) =>
      new Promise((resolve, reject) => {
        const source = parseCompare(text);
        const { signal } = options;
        const group = `${options.group ?? 'compare'}/${++count}`;
        const giveUp = (): void => reject(stoppedError());
        const stop = (): void => void bench('stop').catch(() => undefined);
        signal?.addEventListener('abort', giveUp);
        async function start(): Promise<Comparison> {
          signal?.removeEventListener('abort', giveUp);
          if (signal?.aborted) throw stoppedError();
          await bench('open');
          signal?.addEventListener('abort', stop);
          try {
            return await compare({ bench, runProgram, source, signal }, group, options);
          } finally {
            signal?.removeEventListener('abort', stop);
            await bench('close');
          }
        }
        last = last.then(start).then(resolve, reject);
      });
}

async function compare(
  context: TrialContext,
  prefix: string,
  { onProgress }: CompareOptions,
): Promise<Comparison> {
  const { bench, signal, source } = context;
  const { data, preparations, warmups, repeats } = source;
  const variants = await expandStrategies(source.variants, bench);
  const finished: VariantResult[] = [];
  let groups = 0;
  function announce(label: string, run: number): string {
    const group = `${prefix}/${++groups}`;
    const share = (finished.length + run / (warmups + repeats)) / variants.length;
    onProgress?.({ label, group, share, finished: [...finished] });
    return group;
  }

  if (data || preparations.length > 0) {
    await bench('begin', announce(data ? 'Generating demo data' : 'Setting up', 0));
    try {
      if (signal?.aborted) throw stoppedError();
      if (data) await atLine(data.line, bench('generate', data.settings));
      for (const code of preparations) await bench('prepare', inPlace([code]));
    } finally {
      await bench('end');
    }
  }
  let reference: Result | undefined;
  for (const variant of variants) {
    const trials: Trial[] = [];
    try {
      for (let run = 0; run < warmups + repeats && trials.at(-1)?.status !== 'failed'; run++) {
        const step = run < warmups ? 'warming up' : `run ${run - warmups + 1} of ${repeats}`;
        const trial = await runTrial(variant, announce(`${variant.name}: ${step}`, run), context);
        if (run >= warmups || trial.status === 'failed') trials.push(trial);
      }
    } finally {
      await bench('restore');
    }
    const done = trials.filter((trial) => trial.status === 'done');
    const failure = trials.find((trial) => trial.status === 'failed');
    const typical = done.toSorted((a, b) => a.ms - b.ms)[(done.length - 1) >> 1];
    const { events, tasks, warnings, figures, goals } = failure ?? typical;
    const answer = failure ? undefined : typical.answer;
    const result = answer?.result;
    reference ??= result;
    const difference =
      result && reference && result !== reference ? differenceBetween(reference, result) : undefined;
    const times = failure ? [] : done.map(({ ms }) => ms);
    finished.push({
      name: variant.name,
      ms: failure ? null : medianOf(times),
      times,
      sameResult: result ? difference === undefined : null,
      difference,
      resultRows: result ? rowCount(result) : null,
      // A challenge may start by failing, and mending that is no surprise.
      expectedToFail: variant.fails && !(source.goals.length > 0 && variant === variants.at(-1) && !failure),
      error: failure && { message: failure.error.message, position: failure.error.position },
      ...figuresOf(events),
      figures,
      goals,
      preview: answer?.preview,
      tasks,
      events,
      warnings,
    });
  }
  return {
    variants: finished,
    verdict: verdictOf(finished),
    asExpected: finished.every(({ error, expectedToFail }) => (error !== undefined) === expectedToFail),
    passed: source.goals.length > 0 ? lastPasses(finished) : undefined,
  };
}

function lastPasses(variants: readonly VariantResult[]): boolean {
  const last = variants[variants.length - 1];
  const checked = variants.some((other) => other !== last && other.sameResult);
  return checked && last.sameResult === true && last.goals.every(({ met }) => met);
}

/** Checks the modules' variants before anything runs, and gives each strategy one of its own. */
async function expandStrategies(written: readonly Variant[], bench: BenchLink): Promise<Variant[]> {
  const variants: Variant[] = [];
  for (const variant of written) {
    const { work, line } = variant;
    const strategy = work.kind === 'module' ? work.strategy : undefined;
    const names =
      work.kind === 'code' ? [] : await atLine(line, bench('check', work.module, work.param, strategy));
    if (work.kind !== 'strategies') variants.push(variant);
    else
      for (const name of names)
        variants.push({ ...variant, name, work: { ...work, kind: 'module', strategy: name } });
  }
  const twin = variants.find(({ name }, i) => variants.findIndex((other) => other.name === name) !== i);
  if (twin) throw badLine(twin.line, `Two variants are named \`${twin.name}\`.`);
  return variants;
}

async function atLine<T>(line: number, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw error instanceof ShufflebookError && error.kind === 'parameter'
      ? badLine(line, error.message)
      : error;
  }
}
