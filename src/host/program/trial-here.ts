import { stoppedError, throwIfStopped } from '../../engine';
import { figureReporter } from '../../compare/figure-reporter';
import { answerOf } from '../../compare/results';
import type { RunTrialProgram } from '../../compare/trial-program';

/** In the caller's own thread, as Node does. */
export const runTrialHere: RunTrialProgram = async (source, { rdd, sql, figure, startClock }, signal) => {
  const { runProgramText } = await import('./program-text');
  const ended = new AbortController();
  const value = new Promise((resolve, reject) => {
    throwIfStopped(signal);
    signal?.addEventListener('abort', () => reject(stoppedError()), { signal: ended.signal });
    runProgramText(
      source,
      { rdd, sql },
      { figure: figureReporter(figure), startClock },
      () => undefined,
    ).then(resolve, reject);
  });
  return answerOf(await value.finally(() => ended.abort()));
};
