// One run of one variant: its set-up, its settings, and then its timed work.
import { ShufflebookError, reason, stoppedError } from '../engine';
import type { Figure } from './api';
import type { BenchLink, Timed, TrialLog } from './bench';
import { takeReadings, type Readings } from './readings';
import { answerOf, type Answer } from './results';
import { inPlace, SCRIPTS, type Code, type CompareSource, type Script, type Variant } from './source';
import type { TrialRunners, TrialServices } from './trial-program';

const START_CLOCK = { js: ';await startClock();', python: 'start_clock()' };

export interface TrialContext {
  readonly bench: BenchLink;
  readonly runners: TrialRunners;
  readonly source: CompareSource;
  readonly signal?: AbortSignal;
}

type Ending =
  | { readonly status: 'done'; readonly ms: number; readonly answer: Answer | undefined }
  | { readonly status: 'failed'; readonly error: ShufflebookError };

export type Trial = TrialLog & Readings & Ending;

/** A mistake in the set-up, the settings or the figures is thrown, so that it cannot pass for a variant's expected failure. */
export async function runTrial(variant: Variant, group: string, context: TrialContext): Promise<Trial> {
  const { signal } = context;
  let ended = false;
  // A program's late calls, such as those that free its collected RDDs, must not reach the next run.
  const bench: BenchLink = (step, ...args) => {
    if (ended) return Promise.reject(stoppedError());
    ended = step === 'end';
    return context.bench(step, ...args);
  };
  let started: number | undefined;
  async function startClock(): Promise<number> {
    await bench('startClock', inPlace([variant.settings]));
    return (started = performance.now());
  }

  const reported = new Map<string, Figure>();
  async function attempt(): Promise<Ending> {
    try {
      const { ms, value } = await perform(variant, { ...context, bench }, startClock, reported);
      return { status: 'done', ms, answer: value };
    } catch (error) {
      if (started === undefined || signal?.aborted || !(error instanceof ShufflebookError)) throw error;
      return { status: 'failed', error };
    }
  }

  await bench('begin', group);
  let outcome: Ending & Readings;
  try {
    if (signal?.aborted) throw stoppedError();
    const ending = await attempt();
    outcome = {
      ...ending,
      ...(await takeReadings(bench, context.source, reported, ending.status === 'done')),
    };
  } catch (error) {
    await bench('end');
    throw signal?.aborted ? stoppedError() : error;
  }
  return { ...(await bench('end')), ...outcome };
}

async function perform(
  { work, line, settingKeys }: Variant,
  { bench, runners, source: { setups }, signal }: TrialContext,
  startClock: () => Promise<number>,
  reported: Map<string, Figure>,
): Promise<Timed<Answer | undefined>> {
  let start = NaN;
  const services: TrialServices = {
    rdd: (request) => bench('rdd', request),
    sql: async (text) => (await bench('sql', text)).value,
    startClock: async () => void (start = await startClock()),
    figure: (name, value) => void reported.set(name, value),
  };
  function run(language: Script, own: readonly Code[]): Promise<Answer | undefined> | undefined {
    const parts = [...setups.filter((setup) => setup.language === language), ...own];
    const inputs = Object.assign({}, ...parts.map((part) => part.inputs)) as object;
    return parts.length > 0 ? runners[language](inPlace(parts), { ...services, inputs }, signal) : undefined;
  }
  for (const setup of setups) if (setup.language === 'sql') await bench('sql', inPlace([setup]));

  const script = work.kind === 'code' && work.language !== 'sql' ? work.language : undefined;
  for (const language of SCRIPTS) if (language !== script) await run(language, []);
  if (work.kind === 'code' && script) {
    // One program, so that the variant sees the set-up's variables.
    const clock: Code = { language: script, line: line - 1, text: START_CLOCK[script] };
    const value = await run(script, [clock, ...work.parts]);
    if (Number.isNaN(start))
      throw new ShufflebookError(
        'execution',
        reason('SETUP_RETURNED_EARLY', 'The set-up returned before the variant ran.'),
      );
    return { value, ms: performance.now() - start };
  }
  await startClock();
  if (work.kind !== 'code') {
    const { value, ms } = await bench('module', { ...work, keptSettings: settingKeys });
    return { value: { result: value }, ms };
  }
  const { value, ms } = await bench('sql', inPlace(work.parts, ';'));
  return { value: answerOf(value), ms };
}
