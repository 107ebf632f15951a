// The tasks of the operators that read rows.
import type { Batch } from '../../batch/batch';
import { PARTITION_PER_FILE, type TableFile } from '../../contract/catalog';
import { DRIVER_ROWS } from '../../contract/query';
import { batchFromRows } from '../../batch/values';
import type { TaskInput } from '../../contract/stage';
import { nextId, type Attribute } from '../../contract/plan/expression';
import type { CachedScan, LocalRelation, Range, Scan, SourceScan } from '../../contract/plan/nodes';
import type { QueryStage } from '../../contract/plan/physical-nodes';
import { outputOf } from '../../sql/plan/plan-tree';
import { specsOf, sum } from '../statistics/stage-sizes';
import { leafParallelism, type PlanContext } from '../context';
import { mayMatch } from '../file-bounds';
import { rangeLength } from '../statistics/sizes';
import { Unsupported } from '../columnar/unsupported';
import { concatenate, type Draft } from './draft';
import { aliased, allToSql, castTo, type SqlSite } from './expression-sql';
import { packFiles, type FilePiece } from './file-packing';
import { readRelation, selectList, typesOf } from './select-sql';

function noRows({ output }: Pick<LocalRelation, 'output'>): Draft {
  return {
    sql: `${selectList(output.map((column) => aliased(castTo('NULL', column.type), column)))} WHERE FALSE`,
    inputs: [],
    columnar: { step: { kind: 'empty', types: output.map(({ type }) => type) } },
  };
}

/** `columns` are the places of the output's columns in the input, and `rows` a part of it. */
function reading(
  input: TaskInput,
  output: readonly Attribute[],
  columns: readonly number[] = [...output.keys()],
  rows?: readonly [number, number],
): Draft {
  const { relation } = input;
  const where = rows ? ` WHERE rowid >= ${rows[0]} AND rowid < ${rows[1]}` : '';
  const draft = { sql: readRelation(relation, output, columns) + where, inputs: [input] };
  // A source can be read only once, so steps that declined could not fall back to DuckDB.
  if (input.kind === 'source')
    return {
      ...draft,
      whyNotColumnar: new Unsupported('Computing on the rows of a file reader or generator').reason,
    };
  return { ...draft, columnar: { step: { kind: 'read', relation, columns, rows } } };
}

export function cachedTasks({ data, output, columns }: CachedScan): Draft[] {
  return data.inputs().map((input) => reading(input, output, columns));
}

export function scanTasks(scan: Scan, context: PlanContext): Draft[] {
  const { files, bucketTasks, table } = scan;
  const types = typesOf(table.schema);
  // A relation has at least one column.
  const columns = scan.columns.length > 0 ? scan.columns : [narrowestColumn(files)];
  /** Several files are a sorted run, which is read as one relation. */
  const read = (parts: readonly TableFile[], piece?: FilePiece['rows']): Draft => {
    const [{ fileId, bucket: number = 0 }] = parts;
    const relation = `file_${parts.map((file) => file.fileId.replace(/\W/g, '')).join('_')}`;
    const bucket = bucketTasks ? `${number % bucketTasks} of ${bucketTasks}` : undefined;
    const all = sum(parts.map((file) => file.rows));
    const rows = piece ? piece[1] - piece[0] : all;
    const sizes = parts.flatMap((file) => scan.columns.map((column) => file.columnBytes[column]));
    const bytes = Math.round((sum(sizes) * rows) / Math.max(1, all));
    return reading(
      {
        kind: 'file',
        relation,
        types,
        fileId,
        columns,
        ...(parts.length > 1 && { run: parts }),
        bucket,
        rows,
        bytes,
      },
      scan.output,
      scan.columns,
      rows < all ? piece : undefined,
    );
  };
  // As in Spark, a skipped file keeps its place in a task, so the partitions do not depend on the filter.
  const isRead = (file: TableFile): boolean => mayMatch(file, scan.pushedRanges);
  const readAll = (pieces: readonly FilePiece[]): Draft[] =>
    pieces.flatMap(({ file, rows }) => (isRead(file) ? read([file], rows) : []));
  const bins = bucketTasks
    ? Array.from({ length: bucketTasks }, (_, task) => {
        const own = files.filter((file) => (file.bucket ?? 0) % bucketTasks === task && isRead(file));
        return sortedRuns(own).map((run) => read(run));
      })
    : table.properties[PARTITION_PER_FILE]
      ? files.map((file) => (isRead(file) ? [read([file])] : []))
      : packFiles(files, context).map(readAll);
  return (bins.length > 0 ? bins : [[]]).map((drafts) =>
    drafts.length > 0 ? concatenate(drafts, scan.output) : noRows(scan),
  );
}

/** A file that is in no run is one by itself. */
function sortedRuns(files: readonly TableFile[]): TableFile[][] {
  const runs = new Map<string, TableFile[]>();
  for (const file of files)
    runs.set(file.run ?? file.fileId, [...(runs.get(file.run ?? file.fileId) ?? []), file]);
  return [...runs.values()];
}

function narrowestColumn(files: readonly TableFile[]): number {
  const sizes = files.at(0)?.columnBytes ?? [0];
  return sizes.indexOf(Math.min(...sizes));
}

export function sourceTasks(scan: SourceScan): Draft[] {
  const { source, schema, partitions, preferredExecutors } = scan.definition;
  if (partitions.length === 0) return [noRows(scan)];
  return partitions.map((args, i) => {
    const preferredExecutor = preferredExecutors?.[i];
    const relation = `source_${nextId()}`;
    const types = typesOf(schema);
    return reading(
      source === DRIVER_ROWS
        ? { kind: 'rows', relation, types, batch: args as Batch }
        : { kind: 'source', relation, types, source, args, preferredExecutor },
      scan.output,
      scan.columns,
    );
  });
}

export function localTasks(plan: LocalRelation, context: PlanContext, site: SqlSite): Draft[] {
  const { rows, output } = plan;
  if (rows.length === 0) return [noRows(plan)];
  const count = plan.system ? 1 : Math.min(rows.length, leafParallelism(context));
  return Array.from({ length: count }, (_, task) => {
    const own = rows.slice(
      Math.floor((task * rows.length) / count),
      Math.floor(((task + 1) * rows.length) / count),
    );
    if (output.length === 0)
      return {
        sql: `${selectList([])} FROM range(${own.length})`,
        inputs: [],
        whyNotColumnar: new Unsupported('A SELECT that reads no column').reason,
      };
    if (own.every((row) => row.every((cell) => cell.kind === 'literal'))) {
      const [relation, types] = [`rows_${nextId()}`, typesOf(output)];
      const batch = batchFromRows(
        types,
        own.map((row) => row.map((cell) => (cell.kind === 'literal' ? cell.value : null))),
      );
      return reading({ kind: 'rows', relation, types, batch }, output);
    }
    const values = own.map((row) => `(${allToSql(row, { ...site, partition: task }).join(', ')})`);
    return {
      sql: readRelation(
        `(VALUES ${values.join(', ')}) AS t(${output.map((_, i) => `c${i}`).join(', ')})`,
        output,
      ),
      inputs: [],
      whyNotColumnar: new Unsupported('A VALUES list with expressions').reason,
    };
  });
}

export function rangeTasks(range: Range): Draft[] {
  const { start, end, step, splits, output } = range;
  const length = rangeLength(range);
  const boundary = (task: number): bigint => {
    const index = (BigInt(task) * length) / BigInt(splits);
    return index === length ? end : start + index * step;
  };
  return Array.from({ length: splits }, (_, task) => ({
    sql: readRelation(`range(${boundary(task)}, ${boundary(task + 1)}, ${step}) AS t(c0)`, output),
    inputs: [],
    whyNotColumnar: new Unsupported('`range`').reason,
  }));
}

/** How `rangeTasks` reads a range, with its start, end and step. */
export const RANGE_READ = /range\((-?\d+), (-?\d+), (-?\d+)\) AS t\(c0\)/g;

/** A broadcast has one task, which every task of the join's other side is paired with. */
export function stageTasks(stage: QueryStage): Draft[] {
  const output = outputOf(stage);
  const [types, id] = [typesOf(output), stage.outputId];
  const inputs: TaskInput[] =
    stage.exchange.kind === 'broadcast'
      ? [{ kind: 'broadcast', relation: `broadcast_${id}`, types, broadcastId: id }]
      : specsOf(stage).map(({ maps, reducers }) => ({
          kind: 'shuffle',
          relation: ['shuffle', id, ...maps, ...reducers].join('_'),
          types,
          shuffleId: id,
          maps,
          reducers,
        }));
  return inputs.map((input) => reading(input, output));
}
