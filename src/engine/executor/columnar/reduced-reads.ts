import type { ColumnarStep, Operator } from '../../contract/steps';
import { isMergeable } from './aggregate';

const ROW_BY_ROW: readonly Operator['kind'][] = ['filter', 'project', 'expand', 'explode'];

/** The relations whose pieces go into an aggregate one at a time, and are not needed afterwards. */
export function reducedReads(step: ColumnarStep, isReduced = false): string[] {
  switch (step.kind) {
    case 'read':
      return isReduced ? [step.relation] : [];
    case 'empty':
      return [];
    case 'union':
      return step.inputs.flatMap((input) => reducedReads(input, isReduced));
    case 'join':
      return [...reducedReads(step.left, isReduced), ...reducedReads(step.right)];
    case 'apply': {
      const first = step.operators.find(({ kind }) => !ROW_BY_ROW.includes(kind));
      const reduces = first && first.kind === 'aggregate' && first.accumulators.every(isMergeable);
      return reducedReads(step.input, reduces ?? isReduced);
    }
  }
}
