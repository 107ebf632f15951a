import { groupBy, operatorsOf } from '../../../engine';
import type { EventLog } from '../../../host/api';
import type { Stage } from './log-text';

const PLAIN = /^(Exchange|AQEShuffleRead|CustomShuffleReader|Project|Filter|ColumnarToRow)$/;
const OPERATORS_NAMED = 4;

/** Says what each stage did, by the operators that it measured, in the order in which rows pass them. An RDD's stage has only its name. */
export function stageWork({ queries }: EventLog): (stage: Stage) => string {
  const measured = queries
    .flatMap(({ planTree }) => operatorsOf(planTree).reverse())
    .flatMap(({ operator: { name, stageIds = [] } }) =>
      PLAIN.test(name) ? [] : stageIds.map((stageId) => ({ stageId, name })),
    );
  const byStage = groupBy(measured, ({ stageId }) => stageId);
  return ({ stageId, name }) =>
    [...new Set(byStage.get(stageId)?.map((each) => each.name))].slice(0, OPERATORS_NAMED).join(', ') || name;
}
