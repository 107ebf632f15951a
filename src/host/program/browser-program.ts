// The entry point of the worker that runs one JavaScript cell, and is then thrown away.
import { wrap } from 'comlink';
import type { RddReply, RddRequest } from '../../engine';
import type { SqlResult } from '../../export/script-result';
import { answerOf } from '../../compare/results';
import { figureReporter } from '../../compare/figure-reporter';
import { outcomeOf, valueOf } from '../facade/outcome';
import { placedInProgram, runProgramText } from './program-text';
import type { ProgramHost, ProgramStart } from './program-protocol';

async function start({ source, variables, variant, port }: ProgramStart): Promise<void> {
  const host = wrap<Required<ProgramHost>>(port);
  const end = async (work: () => Promise<unknown>): Promise<void> => host.end(await outcomeOf(work));
  const fail = (event: Event, error: unknown): void => {
    event.preventDefault();
    void end(() => Promise.reject(placedInProgram(error, source)));
  };
  addEventListener('unhandledrejection', (event) => fail(event, event.reason));
  addEventListener('error', (event) => fail(event, event.error));
  const rdd = async (request: RddRequest): Promise<RddReply> => valueOf(await host.rdd(request)) as RddReply;
  const sql = async (text: string): Promise<SqlResult> => valueOf(await host.sql(text)) as SqlResult;
  await end(async () => {
    if (!variant)
      return void (await runProgramText(
        source,
        { rdd, sql },
        { ...variables },
        (line) => void host.print(line),
      ));
    const startClock = async (): Promise<void> => void valueOf(await host.startClock());
    const figure = figureReporter((name, value) => void host.figure(name, value));
    return answerOf(await runProgramText(source, { rdd, sql }, { startClock, figure }, () => undefined));
  });
}

addEventListener('message', ({ data }: MessageEvent<ProgramStart>) => void start(data), { once: true });
