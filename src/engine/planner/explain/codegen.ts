// EXPLAIN CODEGEN: what each stage's first task runs, where Spark shows generated Java.
import type { Fragment } from '../../contract/stage';
import type { Plan } from '../../contract/plan/nodes';
import type { QueryStage } from '../../contract/plan/physical-nodes';
import { transformUp } from '../../sql/plan/plan-tree';
import type { PlanContext } from '../context';
import { sortKey } from '../stages/range-bounds';
import { extraColumn, StageBuilder } from '../stages/stage-builder';
import { stageName } from './physical';
import { directTree, StepWording } from './steps';
import { drawTree } from './tree';
import type { Wording } from './wording';

export interface StageCode {
  readonly name: string;
  readonly tasks: number;
  readonly code: string;
  readonly hasSteps: boolean;
}

export function stageCode(physical: Plan, context: PlanContext, words: Wording): StageCode[] {
  const builder = new StageBuilder({ ...context, subqueries: new Map() }, false);
  const stages: StageCode[] = [];
  const add = (body: Plan, end: Plan): number => {
    const partitioning = end.kind === 'exchange' ? end.partitioning : undefined;
    const keys = partitioning?.kind === 'hash' ? partitioning.keys : [];
    const ranges = partitioning?.kind === 'range' ? [sortKey(partitioning.orders)] : [];
    const extras = [...keys.filter((key) => key.kind !== 'attribute').map(extraColumn), ...ranges];
    const { name, tasks } = builder.build(body, stageName(end, words), extras);
    const [first] = tasks;
    stages.push({
      name,
      tasks: tasks.length,
      code: codeOf(first, words),
      hasSteps: !first.direct && !!first.columnar,
    });
    return tasks.length;
  };
  const last = transformUp(physical, (node): Plan => {
    if (node.kind !== 'exchange' && node.kind !== 'broadcast') return node;
    const reducers =
      node.kind === 'exchange' && 'partitions' in node.partitioning ? node.partitioning.partitions : 1;
    const blockBytes = new Array<ArrayLike<number>>(add(node.child, node)).fill(new Uint8Array(reducers));
    const id = stages.length;
    return {
      kind: 'stage',
      outputId: id,
      stageId: id,
      exchange: node,
      rows: 0,
      bytes: 0,
      blockBytes,
    } satisfies QueryStage;
  });
  add(last, last);
  return stages;
}

/** In the order in which an executor chooses. */
function codeOf({ direct, columnar, sql, inputs }: Fragment, words: Wording): string {
  const relations = inputs.map(({ relation }) => relation);
  if (direct) return `Streamed columns:\n${drawTree(directTree(direct, relations))}`;
  const steps = new StepWording(words);
  if (columnar && 'step' in columnar) return `Columnar steps:\n${drawTree(steps.tree(columnar.step))}`;
  const parts = (columnar?.parts ?? []).map(
    ({ relation, step }) => `Columnar steps for ${relation}:\n${drawTree(steps.tree(step))}\n\n`,
  );
  return `${parts.join('')}DuckDB statement:\n${indented(columnar?.sql ?? sql)}`;
}

function indented(sql: string): string {
  let depth = 0;
  return sql
    .split('\n')
    .map((line) => {
      if (line.startsWith(')')) depth = Math.max(0, depth - 1);
      return '  '.repeat(line.endsWith('(') ? depth++ : depth) + line;
    })
    .join('\n');
}
