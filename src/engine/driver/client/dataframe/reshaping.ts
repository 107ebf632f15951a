// The transformations that depend on what columns a DataFrame has.
import type * as Ast from '../../../contract/ast';
import { NOWHERE } from '../../../contract/frames';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { didYouMean } from '../../../core/suggest';
import type { DataType, Field } from '../../../core/types';
import { valueText } from '../../../core/values/value-text';
import { check } from '../arguments';
import { columnOf, expressionOf, selectItemOf, type Column, type ColumnOrName } from './column';
import { DataFrame } from './data-frame';
import { FrameHandle } from './frame-handle';
import { functions as F } from './functions';
import { expression, frameOf, relationOf, typedLiteral } from './syntax';

/** A column of the input. It is known by its place, since two may have one name. */
export interface InputColumn extends Field {
  readonly column: Column;
}

const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export function isNumber({ kind }: DataType): boolean {
  return ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double', 'decimal'].includes(kind);
}

export function columnAt({ shared }: FrameHandle, ordinal: number, name: string): Column {
  return columnOf(expression(name, { kind: 'name', parts: [name], of: { frame: frameOf(shared), ordinal } }));
}

export async function columnsOf(frame: DataFrame): Promise<InputColumn[]> {
  const handle = FrameHandle.of(frame);
  return (await handle.schema()).map((field, i) => ({ ...field, column: columnAt(handle, i, field.name) }));
}

export function given(
  frame: DataFrame,
  work: (columns: InputColumn[]) => DataFrame | Promise<DataFrame>,
): DataFrame {
  const { connection } = FrameHandle.of(frame);
  return new DataFrame(
    FrameHandle.later(connection, async () => FrameHandle.of(await work(await columnsOf(frame)))),
  );
}

export function named(columns: readonly InputColumn[], name: string): InputColumn[] {
  const found = columns.filter((column) =>
    [column.name, `\`${column.name}\``].some((own) => sameName(own, name)),
  );
  if (found.length > 0) return found;
  const suggestion = didYouMean(
    name,
    columns.map((column) => column.name),
  );
  throw new ShufflebookError(
    'analysis',
    reason('UNRESOLVED_COLUMN', 'There is no column `{name}`.{suggestion}', { name, suggestion }),
  );
}

export function renamed(
  frame: DataFrame,
  changes: readonly (readonly [from: string, to: string])[],
): DataFrame {
  const newName = (own: string): string =>
    changes.reduce((name, [from, to]) => (sameName(name, from) ? to : name), own);
  return given(frame, (columns) =>
    frame.select(
      columns.map(({ name, column }) => (newName(name) === name ? column : column.alias(newName(name)))),
    ),
  );
}

export function withNames(frame: DataFrame, names: readonly string[]): DataFrame {
  return given(frame, (columns) => {
    check(names.length === columns.length, 'toDF', `${columns.length} names`, names);
    return frame.select(columns.map(({ column }, i) => column.alias(names[i])));
  });
}

export function unionByName(left: DataFrame, right: DataFrame, allowMissing: boolean): DataFrame {
  return given(left, async (first) => {
    const second = await columnsOf(right);
    const has = (columns: readonly InputColumn[], name: string): boolean =>
      columns.some((column) => sameName(column.name, name));
    const all = [...first, ...second.filter(({ name }) => !has(first, name))];
    const arranged = (columns: readonly InputColumn[]): Column[] =>
      all.map(({ name, type }) => {
        if (allowMissing && !has(columns, name)) return F.lit(null).alias(name);
        const found = named(columns, name);
        check(found.length === 1, 'unionByName', 'columns with different names', name);
        const [ours, theirs] = [type, found[0].type].map((one) =>
          JSON.stringify(one)
            .match(/"name":"(\\.|[^"])*"/g)
            ?.join()
            .toLowerCase(),
        );
        check(
          ours === theirs || found[0].type.kind === 'void' || type.kind === 'void',
          'unionByName',
          'structs with the same fields in the same order',
          name,
        );
        return found[0].column;
      });
    return left.select(arranged(first)).union(right.select(arranged(second)));
  });
}

export function unpivot(
  frame: DataFrame,
  ids: readonly ColumnOrName[],
  values: readonly ColumnOrName[] | undefined,
  labelName: string,
  valueName: string,
): DataFrame {
  const handle = FrameHandle.of(frame);
  return given(frame, async (columns) => {
    const keys = await columnsOf(frame.select(ids));
    const members =
      values ??
      columns.filter(({ name }) => !keys.some((key) => sameName(key.name, name))).map(({ column }) => column);
    check(members.length > 0, 'unpivot', 'a column of values', values);
    const labels = await columnsOf(frame.select(members));
    const relation: Ast.Relation = {
      position: NOWHERE,
      kind: 'unpivot',
      child: relationOf(handle.shared),
      includeNulls: true,
      labelName,
      valueNames: [valueName],
      sets: members.map((member, i) => ({ members: [expressionOf(member)], label: labels[i].name })),
      keys: ids.map(selectItemOf),
    };
    return new DataFrame(FrameHandle.over(handle.connection, { kind: 'relation', relation }));
  });
}

const MAX_TRANSPOSED_ROWS = 500;

export function transpose(frame: DataFrame, index?: ColumnOrName): DataFrame {
  return given(frame, async (columns) => {
    const [key] =
      index === undefined ? columns : named(columns, (await columnsOf(frame.select(index)))[0].name);
    const others = columns.filter((column) => column !== key);
    const sorted = frame.filter(key.column.isNotNull()).sort(key.column);
    const values = F.array(others.map(({ column }) => column));
    const { schema, rows, truncated, timeZone } = await FrameHandle.of(
      sorted.select(key.column, values),
    ).rows('transpose', MAX_TRANSPOSED_ROWS);
    check(!truncated, 'transpose', `at most ${MAX_TRANSPOSED_ROWS} rows`, 'more');
    const names = rows.map(([name]) => valueText(name, key.type, timeZone));
    const { element } = schema[1].type as DataType & { kind: 'array' };
    const cells = others.map(({ name }, i) =>
      F.struct(
        F.lit(name).alias('key'),
        ...rows.map(([, row], n) => columnOf(typedLiteral(element, (row as [])[i])).alias(names[n])),
      ),
    );
    return frame.sparkSession.range(0, 1, 1, 1).select(F.inline(F.array(cells)));
  });
}

/** Counts each partition first, in a job of its own. */
export function zipWithIndex(frame: DataFrame, name: string): DataFrame {
  return given(frame, async () => {
    const id = F.monotonically_increasing_id();
    const numbered = frame.select('*', id.alias(name));
    const last = (await columnsOf(numbered)).at(-1) as InputColumn;
    const partition = F.shiftright(last.column, 33);
    const counted = numbered.groupBy(partition.alias('partition')).count().sort('partition');
    let total = 0n;
    const shifts = (await FrameHandle.of(counted).rows('zipWithIndex')).rows.flatMap(([p, count]) => {
      const shift = ((p as bigint) << 33n) - total;
      total += count as bigint;
      return [F.lit(p as bigint), F.lit(shift)];
    });
    if (shifts.length === 0) return numbered;
    const own = (await columnsOf(numbered)).slice(0, -1).map(({ column }) => column);
    return numbered.select(...own, last.column.minus(F.create_map(shifts).getItem(partition)).alias(name));
  });
}

/** Each row is drawn a number of times that has Poisson's distribution. */
export function sampleWithReplacement(frame: DataFrame, fraction: number, seed: number): DataFrame {
  check(fraction >= 0 && fraction <= 500, 'sample', 'a fraction from 0 to 500', fraction);
  const thresholds: number[] = [];
  for (let k = 0, p = Math.exp(-fraction), sum = p; sum < 1 - 1e-12 && k < 1000; sum += p *= fraction / ++k)
    thresholds.push(sum);
  return given(frame, (columns) => {
    const own = columns.map(({ column }) => column);
    const copies = F.filter(F.lit(thresholds).cast('array<double>'), (threshold) =>
      threshold.lt(F.col('_draw')),
    );
    return frame
      .select(...own, F.rand(seed).alias('_draw'))
      .select(...own, F.explode(copies))
      .select(own);
  });
}
