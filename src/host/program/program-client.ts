import { expose } from 'comlink';
import { stoppedError, ShufflebookError, policyInForce, unconfinedError, reason } from '../../engine';
import type { RunOptions, Shufflebook } from '../api';
import type { Answer } from '../../compare/results';
import type { RunTrialProgram } from '../../compare/trial-program';
import { outcomeOf, valueOf, type Outcome } from '../facade/outcome';
import type { ProgramHost, ProgramStart } from './program-protocol';
import { openRddLink } from '../facade/rdd-contexts';

/** Runs a JavaScript cell in a worker of its own. However it ends, the worker and all that it started end too. */
export async function runProgram(
  shufflebook: Shufflebook,
  source: string,
  print: (line: string) => void,
  { signal, group, variables }: RunOptions & Pick<ProgramStart, 'variables'>,
): Promise<void> {
  if (!(await policyInForce('program/policy.txt'))) throw unconfinedError();
  const link = await openRddLink(shufflebook, { group });
  const queries = new AbortController();
  const host: Services = {
    rdd: (request) => outcomeOf(() => link(request)),
    sql: (text) => outcomeOf(() => shufflebook.sql(text, { signal: queries.signal, group })),
    print: (line) => print(String(line)),
  };
  try {
    await inWorker({ source, variables }, host, signal);
  } finally {
    queries.abort();
    await link({ kind: 'stop' });
  }
}

export const runTrialInWorker: RunTrialProgram = async (source, { rdd, sql, startClock, figure }, signal) => {
  const host: Services = {
    rdd: (request) => outcomeOf(() => rdd(request)),
    sql: (text) => outcomeOf(() => sql(text)),
    startClock: () => outcomeOf(startClock),
    figure,
    print: () => undefined,
  };
  return (await inWorker({ source, variant: true }, host, signal)) as Answer | undefined;
};

type Services = Omit<ProgramHost, 'end'>;

async function inWorker(
  start: Omit<ProgramStart, 'port'>,
  host: Services,
  signal?: AbortSignal,
): Promise<unknown> {
  const ended = new AbortController();
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(new URL('./browser-program.ts', import.meta.url), {
    type: 'module',
    name: 'program',
  });
  try {
    const outcome = await new Promise<Outcome>((end, fail) => {
      expose({ ...host, end } satisfies ProgramHost, port1);
      if (signal?.aborted) fail(stoppedError());
      signal?.addEventListener('abort', () => fail(stoppedError()), { signal: ended.signal });
      worker.addEventListener('error', ({ message = 'its script did not load' }) =>
        fail(
          new ShufflebookError(
            'execution',
            reason('WORKER_FAILED', "The cell's worker failed: {message}.", { message }),
          ),
        ),
      );
      worker.postMessage({ ...start, port: port2 } satisfies ProgramStart, [port2]);
    });
    return valueOf(outcome);
  } finally {
    worker.terminate();
    port1.close();
    ended.abort();
  }
}
