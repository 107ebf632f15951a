// The DataFrames that are made from no other: queries, tables, rows and files.
import type { Batch } from '../../../batch/batch';
import { batchFromRows } from '../../../batch/values';
import type { Query } from '../../../contract/ast';
import { PARTITION_PER_FILE } from '../../../contract/catalog';
import { NOWHERE, type FrameOperation } from '../../../contract/frames';
import { DRIVER_ROWS } from '../../../contract/query';
import type { ResolvedType } from '../../../core/spark-type';
import type { StructType } from '../../../core/types';
import { leafParallelism } from '../../../planner/context';
import { parseStatement } from '../../../sql/parser';
import type { FrameRecipe } from '../../rdd/frame-protocol';
import { execute } from '../commands';
import type { TemporaryView } from '../state/relations';
import { schemaOf, wholeTable, type ActiveStatement } from '../state/statement';

export interface Leaf {
  readonly operation: FrameOperation;
  /** Whether it is a command's result, which the driver holds. */
  readonly local?: boolean;
  release?(): void;
}

/** Spark knows no size for an RDD's rows, and so never plans to broadcast them before it has seen them. */
const UNKNOWN_SIZE = 2 ** 62;

export async function leafOf(
  recipe: Exclude<FrameRecipe, { kind: 'operation' | 'same' | 'checkpoint' }>,
  statement: ActiveStatement,
): Promise<Leaf> {
  const { relations, runtime } = statement.session;
  switch (recipe.kind) {
    case 'table': {
      const query = wholeTable({ parts: recipe.name, position: NOWHERE });
      return { operation: { kind: 'query', query, views: relations.snapshot() } };
    }
    case 'sql': {
      const { text, parameters } = recipe;
      const command = parseStatement(text, parameters);
      if (command.kind === 'query')
        return { operation: { ...command, parameters, views: relations.snapshot() } };
      const { schema, rows } = (await execute(command, statement)) ?? { schema: [], rows: [] };
      return { operation: reading('result', { kind: 'rows', schema, rows }), local: true };
    }
    case 'rows': {
      const types = (recipe.type as StructType).fields.map(({ type }) => type);
      const count = leafParallelism(statement.run.context);
      const start = (slice: number): number => Math.floor((slice * recipe.rows.length) / count);
      const slices = Array.from({ length: count }, (_, i) => recipe.rows.slice(start(i), start(i + 1)));
      return existingRdd(
        recipe,
        slices.map((rows) => batchFromRows(types, rows)),
      );
    }
    case 'batches':
      return existingRdd(recipe, recipe.batches);
    case 'files': {
      const request = { ...recipe, timeZone: statement.env.timeZone, settings: statement.session.settings };
      const definition = await runtime.userFiles.read(request, statement.options);
      return { operation: reading(recipe.format.toLowerCase(), { kind: 'source', definition }) };
    }
  }
}

/** Stores a query's rows for as long as the DataFrame lives, and reads those from then on. */
export async function checkpointOf(query: Query, statement: ActiveStatement): Promise<Leaf> {
  const analysed = statement.analyse(query);
  const shape = { schema: schemaOf(analysed), partitionBy: [] };
  const { files, release } = await statement.run.write(analysed.plan, shape);
  const table = { name: 'checkpoint', ...shape, files, properties: { [PARTITION_PER_FILE]: 'true' } };
  return { operation: reading(table.name, { kind: 'files', table, release }), release };
}

function existingRdd({ type, nullability }: ResolvedType, partitions: readonly Batch[]): Leaf {
  const definition = {
    source: DRIVER_ROWS,
    schema: (type as StructType).fields,
    partitions,
    estimatedBytes: UNKNOWN_SIZE,
    nullability: nullability.parts,
  };
  return { operation: reading('ExistingRDD', { kind: 'source', definition }) };
}

/** Reads a view that only this DataFrame has. */
function reading(name: string, view: TemporaryView): FrameOperation {
  const query = { ...wholeTable({ parts: [name], position: NOWHERE }), position: { ...NOWHERE } };
  return { kind: 'query', query, views: new Map([[name.toLowerCase(), view]]) };
}
