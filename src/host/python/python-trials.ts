import { figureReporter } from '../../compare/figure-reporter';
import { answerOf } from '../../compare/results';
import type { RunTrialProgram } from '../../compare/trial-program';
import { PythonProgram, type PythonHost } from './python-program';

const VIEW = 'variant_result';

export interface PythonTrials {
  readonly run: RunTrialProgram;
  close(): void;
}

/** Runs a comparison's Python. One interpreter serves every run, each with new variables, until `close`. */
export function pythonTrials(host: PythonHost): PythonTrials {
  const program = new PythonProgram(host);
  return {
    async run(source, { rdd: link, sql, startClock, figure, inputs }, signal) {
      const report = figureReporter(figure);
      const { view, value } = await program.run(
        { source, view: VIEW, inputs, variant: true },
        {
          link,
          signal,
          print: () => undefined,
          printLimit: 0,
          onTrialCall: async (call) => ('clock' in call ? startClock() : report(call.name, call.value)),
        },
      );
      return answerOf(view ? await sql(`SELECT * FROM ${view}`) : value);
    },
    close: () => program.close(),
  };
}
