// The texts of `show` and `printSchema`, laid out as Spark's are.
import type { SparkType } from '../../../core/spark-type';
import type { DataType, Value } from '../../../core/types';
import { valueText } from '../../../core/values/value-text';
import type { FrameRows } from '../../rdd/frame-protocol';

const LEAST_WIDTH = 3;
const ESCAPES: Readonly<Record<string, string>> = {
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
  '\f': 'f',
  '\b': 'b',
  '\v': 'v',
  '\x07': 'a',
};
/** East Asian characters take two columns. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);
const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, (c) => (ESCAPES[c] ? `\\${ESCAPES[c]}` : c));
const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), LEAST_WIDTH);

function padded(text: string, width: number, right = false): string {
  const spaces = ' '.repeat(width - widthOf(text));
  return right ? spaces + text : text + spaces;
}

/** As a cast to STRING, but for nulls and bytes. */
function cellText(value: Value, type: DataType, zone: string): string {
  if (value === null) return 'NULL';
  const parts = value as Value[];
  switch (type.kind) {
    case 'binary':
      return `[${Array.from(value as Uint8Array, (byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join(' ')}]`;
    case 'array':
      return `[${parts.map((element) => cellText(element, type.element, zone)).join(', ')}]`;
    case 'struct':
      return `{${type.fields.map((field, i) => cellText(parts[i], field.type, zone)).join(', ')}}`;
    case 'map':
      return `{${(value as Value[][]).map(([k, v]) => `${cellText(k, type.key, zone)} -> ${cellText(v, type.value, zone)}`).join(', ')}}`;
    default:
      return valueText(value, type, zone);
  }
}

/** With a `truncate` of 0, cells are whole and stand on the left. */
export function tableText(
  { schema, rows, truncated, timeZone }: FrameRows,
  truncate: number,
  vertical: boolean,
): string {
  const cut = (text: string): string => {
    if (truncate <= 0 || text.length <= truncate) return text;
    return truncate < 4 ? text.slice(0, truncate) : `${text.slice(0, truncate - 3)}...`;
  };
  const names = schema.map(({ name }) => escaped(name));
  const cells = rows.map((row) =>
    row.map((value, i) => cut(escaped(cellText(value, schema[i].type, timeZone)))),
  );
  const lines = vertical ? records(names, cells) : grid(names, cells, truncate > 0);
  if (vertical && rows.length === 0) return '(0 rows)';
  return [
    ...lines,
    truncated ? `only showing top ${rows.length} ${rows.length === 1 ? 'row' : 'rows'}` : '',
  ].join('\n');
}

function grid(names: readonly string[], cells: readonly (readonly string[])[], right: boolean): string[] {
  const widths = names.map((name, i) => widest([name, ...cells.map((row) => row[i])]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+`;
  const line = (row: readonly string[]): string =>
    `|${row.map((text, i) => padded(text, widths[i], right)).join('|')}|`;
  return [rule, line(names), rule, ...cells.map(line), rule];
}

function records(names: readonly string[], cells: readonly (readonly string[])[]): string[] {
  const [left, right] = [widest(names), widest(cells.flat())];
  return cells.flatMap((row, n) => [
    `-RECORD ${n}`.padEnd(left + right + 5, '-'),
    ...row.map((text, i) => ` ${padded(names[i], left)} | ${padded(text, right)} `),
  ]);
}

export function treeText(schema: SparkType, levels = Infinity): string {
  const lines = ['root'];
  function visit(type: SparkType, depth: number): void {
    if (typeof type === 'string' || depth >= (levels > 0 ? levels : Infinity)) return;
    const add = (name: string, inner: SparkType, note: string): void => {
      lines.push(
        ` |${'    |'.repeat(depth)}-- ${escaped(name)}: ${typeof inner === 'string' ? inner : inner.type}${note}`,
      );
      visit(inner, depth + 1);
    };
    if (type.type === 'array') add('element', type.elementType, ` (containsNull = ${type.containsNull})`);
    else if (type.type === 'struct')
      for (const field of type.fields) add(field.name, field.type, ` (nullable = ${field.nullable})`);
    else {
      add('key', type.keyType, '');
      add('value', type.valueType, ` (valueContainsNull = ${type.valueContainsNull})`);
    }
  }
  visit(schema, 0);
  return `${lines.join('\n')}\n`;
}
