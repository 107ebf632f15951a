// The columns that several files, and the table they are appended to, give an input table.
import {
  BIGINT,
  BOOLEAN,
  DOUBLE,
  STRING,
  typeName,
  type DataType,
  type Reason,
  type Schema,
} from '../../engine';
import type { InputTable } from '../contract/api';
import { extraColumns, inputSchema, INPUT_TABLES, type IdKind } from '../contract/input-tables';
import { isNamed } from '../contract/sql-text';
import { amountMark, NOT_WHOLE } from '../rows/amounts';
import type { ColumnObservation } from '../rows/cell-reader';
import type { FileColumn, RowFormat } from '../rows/format';
import { ANY_TYPE, hasDecimalComma, inferredType, typesThatHold } from '../rows/inference';
import { DAY_FIRST, MONTH_FIRST } from '../rows/times';
import { typeNotes, type TableColumns } from './plain-columns';

export interface ObservedFile {
  readonly format: RowFormat;
  /** For each part of the file that was read, an observation for each of the format's columns. */
  readonly seen: readonly (readonly ColumnObservation[])[];
}

/** One column in one of the files that have it. */
interface Occurrence {
  readonly column: FileColumn;
  readonly format: RowFormat;
  readonly seen: readonly ColumnObservation[];
}

/** The schema is that of the rows as they are built: a log's `seq` comes last. A file that lacks a column gives nulls. */
export function inputColumns(
  table: InputTable,
  parts: readonly ObservedFile[],
  textIds: ReadonlySet<IdKind> = new Set(),
  stored: Schema = [],
): TableColumns {
  const fixed = inputSchema(table, textIds);
  const count = INPUT_TABLES[table].columns.length;
  const files = parts.map(({ format }) => ({
    columns: format.columns.slice(0, count),
    decimalCommas: new Array<boolean>(count).fill(false),
  }));
  const places = parts.map(
    ({ format }) => new Map(format.columns.map(({ name }, at) => [name.toLowerCase(), at])),
  );
  const warnings: Reason[] = [];
  const extra = extraColumns(
    table,
    parts.flatMap(({ format }) => format.columns),
  ).map((first) => {
    const occurrences = parts.map(({ format, seen }, i): Occurrence | undefined => {
      const at = places[i].get(first.name.toLowerCase());
      return at === undefined
        ? undefined
        : { column: format.columns[at], format, seen: seen.map((each) => each[at]) };
    });
    const found = occurrences.filter((each) => each !== undefined);
    const held = stored.find(isNamed(first.name));
    const name = held?.name ?? first.name;
    const mask = found.reduce(
      (all, each) => all & candidates(each),
      held ? typesThatHold(held.type) : ANY_TYPE,
    );
    const declared = first.own ? commonType(found, held?.type) : roleType(first, found, held?.type);
    const type = declared ?? inferredType(mask);
    const formats = found.map(({ format }) => format);
    warnings.push(...typeNotes(table, { name, type }, declared ? ANY_TYPE : mask, formats));
    occurrences.forEach((occurrence, i) => {
      const absent = declared && first.own ? first.content : ({ kind: 'inferred' } as const);
      const column: FileColumn = occurrence?.column ?? { name, field: undefined, own: true, content: absent };
      // Files that declare different types are read as text, into the type that holds them all.
      const asText = column.content.kind === 'typed' && !declared;
      files[i].columns.push(
        asText ? { ...column, name, content: { kind: 'inferred' } } : { ...column, name },
      );
      if (occurrence && column.content.kind === 'amount')
        files[i].decimalCommas.push(amountMark(amountsShown(occurrence.seen), occurrence.format).comma);
      else files[i].decimalCommas.push(!asText && type.kind === 'double' && hasDecimalComma(mask));
    });
    return { name, type };
  });
  return { schema: [...fixed.slice(0, count), ...extra, ...fixed.slice(count)], files, warnings };
}

export function amountsShown(seen: readonly ColumnObservation[]): number {
  return seen.reduce((all, { amounts }) => all | amounts, 0);
}

function roleType(
  { name, content }: FileColumn,
  found: readonly Occurrence[],
  held: DataType | undefined,
): DataType {
  if (content.kind !== 'amount') return content.kind === 'payment' ? BOOLEAN : STRING;
  const whole = !(amountsShown(found.flatMap(({ seen }) => seen)) & NOT_WHOLE);
  return name === 'quantity' && whole && held?.kind !== 'double' ? BIGINT : DOUBLE;
}

/** The type that every file declares, and that the stored column has. */
function commonType(found: readonly Occurrence[], held: DataType | undefined): DataType | undefined {
  const types = found.map(({ column: { content } }) => (content.kind === 'typed' ? content.type : undefined));
  const wanted = held ?? types[0];
  return wanted && types.every((type) => type && typeName(type) === typeName(wanted)) ? wanted : undefined;
}

function candidates({ column: { content }, format: { dateOrder }, seen }: Occurrence): number {
  if (content.kind === 'typed') return typesThatHold(content.type);
  if (content.kind !== 'inferred') return 0;
  // Dates such as 01/02/2024 follow the order of the log's times, and stay text if that says nothing or the opposite.
  const contrary = dateOrder === undefined ? ~0 : dateOrder === 'day-first' ? MONTH_FIRST : DAY_FIRST;
  return seen.reduce((mask, { types, orders }) => (orders & contrary ? 0 : mask & types), ANY_TYPE);
}
