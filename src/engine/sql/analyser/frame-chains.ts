// Long chains of DataFrames, as a loop over `withColumn` makes them.
import type { Frame } from '../../contract/frames';
import type { Analysed, StatementContext } from './context';
import { frameQuery, isLongChain, type AnalysedFrame } from './frames';
import { analyse } from './queries';

/** Python asks for the schema at every step of a chain. This goes on from the step before, and not from the start. */
export class ChainAnalyser {
  #last?: readonly [Frame, AnalysedFrame];

  /** The plan may be out of date, so it is not for running. */
  analyse(frame: Frame, context: StatementContext): Analysed {
    let unused = this.#last;
    const frameAnalysis = (wanted: Frame, work: () => AnalysedFrame): AnalysedFrame => {
      if (wanted === unused?.[0]) {
        const [, known] = unused;
        // A second use needs attributes of its own.
        unused = undefined;
        return known;
      }
      const result = work();
      if (wanted === frame && isLongChain(result)) this.#last = [frame, result];
      return result;
    };
    return analyse(frameQuery(frame), { ...context, names: { ...context.names, frameAnalysis } });
  }
}
