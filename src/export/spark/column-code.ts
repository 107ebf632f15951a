// The PySpark expression for each column of a table, from the rule by which the import filled it.
import { normalizeTimeZone, typeName, type DataType } from '../../engine';
import {
  ANONYMOUS_PREFIX,
  SPELLINGS,
  TRIMMED_TEXTS,
  quoteIdentifier,
  type FieldPosition,
  type FileColumn,
  type FileSource,
} from '../../ingest';
import { literal } from './python-text';

export interface ColumnContext {
  readonly source: FileSource;
  /** The name of each field in the job. */
  readonly names: readonly string[];
}

const NO_TEXT = 'F.lit(None).cast("string")';

/** The Python names of the lists in `PLACEHOLDERS`. */
export const PLACEHOLDER_LISTS = { value: 'no_value', visitor: 'no_visitor' } as const;

/** Ids, ages, integers and inferred values stay text, to be cast once the lines that do not fit are known. */
export function columnCode(
  context: ColumnContext,
  column: FileColumn | undefined,
  type: DataType,
  at: number,
): string {
  if (column?.content.kind === 'day') return 'F.lit(None).cast("date")';
  if (column?.content.kind === 'ad-event') return adEvent(context);
  if (column?.field === undefined)
    return type.kind === 'bigint' || column?.content.kind === 'age'
      ? NO_TEXT
      : `F.lit(None).cast(${literal(typeName(type))})`;
  const code = valueCode(context, column, type, at);
  return column.when ? `F.when(event == ${literal(column.when)}, ${code})` : code;
}

function valueCode(context: ColumnContext, column: FileColumn, type: DataType, at: number): string {
  const { content, own, fallback, placeholders } = column;
  const text = textCode(context, column, column);
  switch (content.kind) {
    case 'id':
      if (column.urlPath) return `an_id(url_path(${text}))`;
      if (fallback)
        return `F.coalesce(an_id(${text}), as_user(${textCode(context, column, fallback)}, ${literal(ANONYMOUS_PREFIX)}))`;
      return content.minusOneIsMissing ? `F.nullif(an_id(${text}), F.lit("-1"))` : `an_id(${text})`;
    case 'age':
      return `an_id(${text})`;
    case 'id-list':
      return `id_list(${text}${placeholders ? `, ${PLACEHOLDER_LISTS[placeholders]}` : ''})`;
    case 'date':
      return timeCode(context.source, text, 'date');
    case 'time':
    case 'epoch-time':
      return timeCode(context.source, text, 'timestamp');
    case 'amount': {
      const amount = `an_amount(${text}, ${literal(context.source.decimalCommas[at] ? ',' : '.')})`;
      return type.kind === 'bigint' ? `in_digits(${amount})` : amount;
    }
    case 'payment':
      return `F.when(${text}.isNotNull(), event.eqNullSafe("pay"))`;
    case 'typed':
      return typedCode(literal(context.names[column.field ?? 0]), column, type);
    default: {
      if (!own || type.kind === 'string') return text;
      const value = `other_than(${text}, ${PLACEHOLDER_LISTS.value})`;
      // JSON's 1.0 is the integer 1 to the import.
      return type.kind === 'bigint' && context.source.saved.kind === 'json-lines' ? `an_id(${value})` : value;
    }
  }
}

/** A log's fields are read as text, and `as_text` keeps its own columns aside with their types. */
function typedCode(name: string, { own, content }: FileColumn, type: DataType): string {
  if (!own) return `field(${name})`;
  const kept = `F.col("_typed").getField(${name})`;
  if (type.kind === 'bigint') return `${kept}.cast("string")`;
  const same = content.kind === 'typed' && typeName(content.type) === typeName(type);
  return same ? kept : `${kept}.cast(${literal(typeName(type))})`;
}

function textCode(
  { names }: ColumnContext,
  { name, content, placeholders }: FileColumn,
  { field = 0, prefix, suffix }: FieldPosition,
): string {
  const trimmed = (at: number): string => `trimmed(${literal(names[at])})`;
  const keepsSpaces =
    content.kind === 'inferred' || (content.kind === 'text' && !TRIMMED_TEXTS.includes(name));
  const written = keepsSpaces ? `present(field(${literal(names[field])}))` : trimmed(field);
  const own = placeholders ? `other_than(${written}, ${PLACEHOLDER_LISTS[placeholders]})` : written;
  const ifPresent = (code: string): string => `F.when(${own}.isNotNull(), ${code})`;
  if (prefix !== undefined && prefix >= 0) return ifPresent(`F.concat_ws(".", ${trimmed(prefix)}, ${own})`);
  if (suffix === undefined || suffix < 0) return own;
  const isTime = content.kind === 'time' || content.kind === 'epoch-time';
  return isTime
    ? `F.concat(${own}, F.lit(" "), ${trimmed(suffix)})`
    : ifPresent(`F.concat_ws(" ", ${own}, ${trimmed(suffix)})`);
}

/** Reads the usual spelling, and those others that the import met. */
function timeCode(
  { spellings, format, saved }: FileSource,
  text: string,
  kind: 'date' | 'timestamp',
): string {
  const order = format.dateOrder === 'month-first' ? 'MONTH_FIRST' : 'DAY_FIRST';
  const rewrites = [
    ...(spellings & SPELLINGS.words ? ['IN_WORDS'] : []),
    ...(spellings & SPELLINGS.compact ? ['COMPACT'] : []),
    ...(spellings & SPELLINGS.yearLast ? [order] : []),
  ];
  const dated = spellings & SPELLINGS.serial ? `from_serial(${text})` : text;
  const usual = rewrites.length > 0 ? `rewritten(${dated}, ${rewrites.join(' + ')})` : dated;
  const written =
    kind === 'date'
      ? `a_day(${usual})`
      : `an_instant(${usual}, ${literal(normalizeTimeZone(format.timeZone))})`;
  // `as_text` gives a Parquet timestamp in seconds.
  const counted =
    spellings & SPELLINGS.epoch || (saved.kind === 'parquet' && saved.types.includes('timestamp'));
  return counted
    ? `F.coalesce(${written}, ${kind === 'date' ? 'day_since_1970' : 'since_1970'}(${text}))`
    : written;
}

/** For a column that `columnCode` leaves as text, its value in the lines that fit. Integers are cast later still. */
export function inferredCode(source: FileSource, { kind }: DataType, at: number): string | undefined {
  const { name, content, field } = source.format.columns[at];
  if (content.kind !== 'inferred' || field === undefined) return undefined;
  const text = `field(${literal(name)})`;
  const strictly = (value: string, what: string): string => `inferred(${text}, ${value}, ${literal(what)})`;
  switch (kind) {
    case 'double':
      return strictly(`a_number(${text}, ${literal(source.decimalCommas[at] ? ',' : '.')})`, 'a number');
    case 'boolean':
      return strictly(`${text}.try_cast("boolean")`, 'true or false');
    case 'date':
    case 'timestamp':
      return strictly(timeCode(source, text, kind), `a ${kind}`);
    default:
      return undefined;
  }
}

/** Null for an event that is neither, whose line does not fit. */
function adEvent({ source, names }: ColumnContext): string {
  const { events } = source.format;
  if (!events) return 'F.lit("click")';
  return `F.when(trimmed(${literal(names[events.field])}).isNull(), "click").otherwise(event)`;
}

/** What each event becomes, as a column that `columnCode` knows as `event`. */
export function eventCode({ source, names }: ColumnContext): string | undefined {
  const { events, columns } = source.format;
  if (!events) return undefined;
  const isAds = columns.some(({ content }) => content.kind === 'ad-event');
  const kinds = isAds ? ['click', 'impression'] : ['click', 'order', 'pay'];
  // Of two rules for an event, the later counts.
  const rules = [...new Map(events.kinds)];
  const named = kinds.map((kind) => [kind, rules.filter((rule) => rule[1] === kind).map(([name]) => name)]);
  return `event_kind(trimmed(${literal(names[events.field])}), ${literal(Object.fromEntries(named))})`;
}

/** The SQL conditions on the columns' values, of which a line that is kept meets all. */
export function fitConditions({ format: { columns, width } }: FileSource): string[] {
  const conditions = columns.flatMap(({ name, content, presence }) => {
    if (content.kind === 'age') return [`(${name} IS NULL OR ${name} RLIKE '^0*[0-9]{1,3}$')`];
    return presence === 'required' || content.kind === 'ad-event' ? [`${name} IS NOT NULL`] : [];
  });
  const [first, ...rest] = columns;
  if (mayLackSession(columns)) conditions.push('coalesce(session_id, user_id) IS NOT NULL');
  if (width > 1 && first.content.kind === 'id' && first.field === 0) {
    // A spreadsheet pads a title to the table's width, and its text would pass for an id.
    const others = rest.map(({ name }) => quoteIdentifier(name)).join(', ');
    conditions.push(`(${first.name} RLIKE '^-?[0-9]+$' OR coalesce(${others}) IS NOT NULL)`);
  }
  return conditions;
}

export function mayLackSession(columns: readonly FileColumn[]): boolean {
  return columns.some(
    ({ name, content, presence }) => name === 'session_id' && content.kind === 'text' && !presence,
  );
}
