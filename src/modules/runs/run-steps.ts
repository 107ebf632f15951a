import { counted, phrase, verbatim, type Engine, type Reason, type Session } from '../../engine';
import type { RunOptions } from '../../ingest';
import type { Output, Program, ScriptStep } from '../script/analysis';
import { inJson } from './result-tables';

interface Started {
  readonly step?: ScriptStep;
  readonly done: Promise<unknown>;
}

/**
 * Runs a program, and gives what `finish` made of each output, and the warnings that running it has brought up.
 * In a concurrent program each statement waits only for the views that it names, which keeps the executors busy.
 */
export async function runSteps<T>(
  engine: Engine,
  session: Session,
  program: Program,
  { signal: callers, group }: RunOptions,
  finish: (output: Output, options: RunOptions) => Promise<T>,
): Promise<{ results: T[]; warnings: Reason[] }> {
  for (const [key, value] of Object.entries(program.settings)) session.settings.set(key, value);
  const failed = new AbortController();
  const options = { group, signal: callers ? AbortSignal.any([callers, failed.signal]) : failed.signal };
  const started: Started[] = [];

  function start<R>(text: string, step: ScriptStep | undefined, work: () => Promise<R>): Promise<R> {
    const words = new Set(text.match(/\w+/g));
    const isNamed = ({ name }: ScriptStep): boolean => name === undefined || words.has(name);
    const needed = started.filter((other) => !program.concurrent || (other.step && isNamed(other.step)));
    const done = Promise.all(needed.map((other) => other.done)).then(work);
    done.catch((error: unknown) => failed.abort(error));
    started.push({ step, done });
    return done;
  }

  const steps = program.steps.map((step) =>
    start(step.sql, step, async () => {
      const { name = '', description, sql, upstream } = step;
      const result = await session.sql(sql, { ...options, description, lazyViews: true });
      const warnings = result.warnings.map(verbatim);
      return upstream ? [...warnings, upstreamCost(engine, name, description, options)] : warnings;
    }),
  );
  const findings = program.findings.map(({ description, sql, warnings }) =>
    start(sql, undefined, async () => {
      return warnings(inJson(session, await session.sql(sql, { ...options, description })).rows);
    }),
  );
  // A large output starts last, or the others' short tasks would wait behind its long ones.
  const everyView = program.steps.map(({ name }) => name).join(' ');
  const outputs = program.outputs.map((output) =>
    start(output.large ? everyView : output.view, undefined, () => finish(output, options)),
  );
  // Nothing may still be running when the caller closes the session.
  await Promise.allSettled(started.map(({ done }) => done));
  failed.signal.throwIfAborted();
  return {
    results: await Promise.all(outputs),
    warnings: (await Promise.all([...steps, ...findings])).flat(),
  };
}

function upstreamCost({ log }: Engine, table: string, description: string, { group }: RunOptions): Reason {
  const events = log.events(group);
  const job = events
    .flatMap(({ kind, record }) => (kind === 'job' && record.description === description ? [record] : []))
    .at(-1);
  const tasks = events.flatMap(({ kind, record }) =>
    kind === 'task' && record.jobId === job?.jobId && record.status === 'success' ? [record] : [],
  );
  const figure = (value: number): string => Math.round(value).toLocaleString('en');
  const total = (metric: 'inputRows' | 'shuffleWriteRows'): number =>
    tasks.reduce((sum, run) => sum + run.metrics[metric], 0);
  return phrase(
    'Building {table} took {ms} ms, read {rows} and shuffled {shuffled}. That is part of this run, but a warehouse would pay it once, upstream.',
    {
      table,
      ms: figure((job?.endTime ?? 0) - (job?.startTime ?? 0)),
      rows: counted(total('inputRows'), 'row'),
      shuffled: figure(total('shuffleWriteRows')),
    },
  );
}
