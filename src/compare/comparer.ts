// Coordinates a comparison: which variant runs when.
import { listOf, phrase, ShufflebookError, stoppedError, worded, type Reason } from '../engine';
import type { CompareOptions, Comparison, VariantResult } from './api';
import type { BenchLink } from './bench';
import { badLine, inPlace, parseCompare, type Variant } from './source';
import { Standings } from './standings';
import { runTrial, type TrialContext } from './trial';
import type { TrialRunners } from './trial-program';
import { verdictParts } from './verdict';

export type Compare = (source: string, options?: CompareOptions) => Promise<Comparison>;

/** Comparisons take turns, whichever session's bench they use, since one would disturb the times of another. */
export function comparer(runners: TrialRunners): (bench: BenchLink) => Compare {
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
            return await compare({ bench, runners, source, signal }, group, options);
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
  const names = variants.map(({ name }) => name);
  const turns = turnsOf(variants, warmups + repeats, source.changesCluster);
  const standings = new Standings(variants, source);
  let groups = 0;
  function announce(label: Reason, turn: number, variant?: string): string {
    const group = `${prefix}/${++groups}`;
    const { finished, provisional } = standings;
    onProgress?.({
      ...worded({ label }),
      group,
      share: turn / turns.length,
      finished,
      provisional,
      names,
      variant,
    });
    return group;
  }

  if (data || preparations.length > 0) {
    await bench('begin', announce(data ? phrase('Generating demo data') : phrase('Setting up'), 0));
    try {
      if (signal?.aborted) throw stoppedError();
      if (data) await atLine(data.line, bench('generate', data.settings, source.readsLayout));
      for (const code of preparations) await bench('prepare', inPlace([code]));
    } finally {
      await bench('end');
    }
  }
  try {
    for (const [turn, { variant, run }] of turns.entries()) {
      if (!standings.hasFailed(variant)) {
        const { name } = variant;
        const label =
          run < warmups
            ? phrase('{name}: warming up', { name })
            : phrase('{name}: run {run} of {repeats}', { name, run: run - warmups + 1, repeats });
        const group = announce(label, turn, name);
        standings.add(variant, await runTrial(variant, group, context));
      }
      if (run < warmups + repeats - 1) continue;
      standings.finish(variant);
      await bench('restore');
    }
  } catch (error) {
    await bench('restore');
    throw error;
  }
  const { finished } = standings;
  return {
    variants: finished,
    ...worded({ verdict: listOf(verdictParts(finished), 'PARTS') }),
    asExpected: finished.every(({ error, expectedToFail }) => (error !== undefined) === expectedToFail),
    passed: source.goals.length > 0 ? lastPasses(finished) : undefined,
  };
}

/** Variants run in rounds, so that each has figures early, and a spell of load on the machine falls on all alike. */
function turnsOf(
  variants: readonly Variant[],
  runs: number,
  oneByOne: boolean,
): { variant: Variant; run: number }[] {
  const turns = variants.flatMap((variant) => Array.from({ length: runs }, (_, run) => ({ variant, run })));
  return oneByOne ? turns : turns.sort((a, b) => a.run - b.run);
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
  if (twin) throw badLine(twin.line, phrase('Two variants are named `{name}`.', { name: twin.name }));
  return variants;
}

async function atLine<T>(line: number, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw error instanceof ShufflebookError && error.kind === 'parameter'
      ? badLine(line, error.reason)
      : error;
  }
}
