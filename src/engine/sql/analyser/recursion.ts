// A CTE under WITH RECURSIVE: `anchor UNION ALL step`, where only the step may read the CTE.
import type { Position, ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { sameType, typeName } from '../../core/types';
import type * as Ast from '../../contract/ast';
import { named, newAttribute } from '../../contract/plan/expression';
import type { Plan, SourceScan } from '../../contract/plan/nodes';
import { DRIVER_ROWS, type SourceDefinition } from '../../contract/query';
import { widerType } from '../../functions/binding/coercion';
import { cast } from '../plan/build';
import { partsOf } from '../plan/expression-tree';
import { allNodesOf, childrenOf, expressionsOf, outputOf, project } from '../plan/plan-tree';
import { analysisError, type Analysed, type Context, type CteInScope } from './context';
import { checkDepth } from './plan-depth';
import { analyseQuery } from './queries';
import { combine } from './set-operations';

export function analyseRecursive(cte: Ast.Cte, around: Context): Analysed {
  const { name, position } = cte;
  const inside = (selfReference: CteInScope['selfReference']): Context => ({
    ...around,
    ctes: [...around.ctes, { cte, context: around, selfReference }],
  });
  const withoutSelf = inside((at) => {
    throw invalid(
      at,
      cte,
      '`{name}` must be `anchor UNION ALL step`, where only the step reads `{name}`, with no ORDER BY or LIMIT.',
    );
  });
  const query = withoutBrackets(cte.query);
  const { body } = query;
  if (body.kind !== 'union' || isOrganized(query)) return analyseQuery(query, withoutSelf);

  const firsts = body.inputs.slice(0, -1);
  const anchor = analyseQuery(
    { ...query, body: firsts.length > 1 ? { ...body, inputs: firsts } : firsts[0] },
    withoutSelf,
  );
  const schema = outputOf(anchor.plan).map(({ type }, i) => ({ name: anchor.names[i], type }));
  const previous: SourceDefinition = {
    source: DRIVER_ROWS,
    schema,
    partitions: [],
    estimatedBytes: Number.MAX_SAFE_INTEGER,
  };
  const step = analyseQuery(
    { ...query, body: body.inputs[firsts.length] },
    inside(() => ({ plan: scanOf(name, previous), names: anchor.names })),
  );
  const readsSelf = (plan: Plan): boolean =>
    allNodesOf(plan).some((node) => node.kind === 'source' && node.definition === previous);
  // It refuses sides that differ in their number of columns.
  const plain = combine(body, [anchor, step], around);
  if (!readsSelf(step.plan)) return plain;

  if (!body.all) throw invalid(body.position, cte, 'The recursive `{name}` needs UNION ALL, not UNION.');
  const obstacle = misplacement(step.plan, readsSelf);
  if (obstacle)
    throw analysisError(
      position,
      reason('INVALID_RECURSIVE_REFERENCE', 'The step of `{name}` cannot read `{name}` {obstacle}.', {
        name,
        obstacle,
      }),
    );
  if ([anchor, step].some(({ plan }) => around.correlation?.usedBy(plan).length))
    throw invalid(position, cte, 'The recursive `{name}` cannot use the columns of a query around it.');
  const loop = {
    anchor: anchor.plan,
    step: inAnchorTypes(step.plan, previous, cte, around),
    previous,
    ...cte.recursive,
  };
  for (const plan of [loop.anchor, loop.step]) checkDepth(plan, position);
  return { plan: { ...scanOf(name, { ...previous }), loop }, names: anchor.names };
}

function invalid(position: Position, { name }: Ast.Cte, template: string): ShufflebookError {
  return analysisError(position, reason('INVALID_RECURSIVE_CTE', template, { name }));
}

function isOrganized({ organization: { orderBy, sortBy, distributeBy, limit, offset } }: Ast.Query): boolean {
  return orderBy.length + sortBy.length + distributeBy.length > 0 || Boolean(limit ?? offset);
}

function withoutBrackets(query: Ast.Query): Ast.Query {
  const { body, ctes } = query;
  return body.kind === 'nested' && ctes.length === 0 && !isOrganized(query)
    ? withoutBrackets(body.query)
    : query;
}

function scanOf(name: string, definition: SourceDefinition): SourceScan {
  const output = definition.schema.map((field) => newAttribute(field.name, field.type));
  return { kind: 'source', name, definition, output, columns: [...output.keys()] };
}

function inAnchorTypes(step: Plan, { schema }: SourceDefinition, cte: Ast.Cte, { env }: Context): Plan {
  const columns = outputOf(step).map((column, i) => {
    const { name, type } = schema[i];
    const wider = widerType(type, column.type) ?? column.type;
    if (sameType(wider, type)) return named(name, cast(column, type, env));
    throw analysisError(
      cte.position,
      reason(
        'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE',
        'Column `{column}` of `{name}` is {anchorType} in the anchor, but {stepType} in the step. Cast one to the type of the other.',
        {
          column: cte.columns[i] ?? name,
          name: cte.name,
          anchorType: typeName(type),
          stepType: typeName(column.type),
        },
      ),
    );
  });
  return project(step, columns);
}

/** Where the step reads the CTE in a way that would need all its levels at once, if it does. */
function misplacement(node: Plan, readsSelf: (plan: Plan) => boolean): string | undefined {
  if (!readsSelf(node)) return undefined;
  if (node.kind === 'source' && node.loop) return 'inside another recursive CTE';
  if (node.kind === 'window') return 'under a window function';
  if (node.kind === 'sort') return 'under ORDER BY';
  if (node.kind === 'aggregate' && node.aggregates.length > 0) return 'under an aggregate';
  if (node.kind === 'join') {
    const { type, left, right } = node;
    const leftIsOptional = type === 'right' || type === 'full';
    const rightIsOptional = !['inner', 'cross', 'right'].includes(type);
    if ((leftIsOptional && readsSelf(left)) || (rightIsOptional && readsSelf(right)))
      return `on that side of a ${type} join`;
  }
  const subqueries = partsOf('subquery', expressionsOf(node)).map(({ plan }) => plan);
  return [...childrenOf(node), ...subqueries].map((part) => misplacement(part, readsSelf)).find(Boolean);
}
