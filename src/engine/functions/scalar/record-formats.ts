// Binding what the JSON and CSV functions share: a schema as text, and a map of options.
import { ShufflebookError } from '../../core/errors';
import { sqlTypeName } from '../../core/values/sql-type-name';
import { patternParts } from '../../core/time/pattern';
import { timeZoneId } from '../../core/time/zone-ids';
import { STRING, type DataType, type Value } from '../../core/types';
import { arity, invalid, literal, literalText, mismatch, unsupported, type Call } from '../binding/call';
import { renderString } from '../binding/render-literal';
import { corruptField, type TextOptions } from '../kernels/text-options';
import { lenient, type Scalar } from './define';

/** The options that a format has beyond the shared ones. */
export interface OptionNames {
  readonly texts?: readonly string[];
  readonly flags: readonly string[];
  /** Those that Spark's functions take no notice of either, since they are for files. */
  readonly ignored: readonly string[];
}

const PATTERNS = ['dateFormat', 'timestampFormat', 'timestampNTZFormat'];
const SHARED = [...PATTERNS, 'timeZone', 'mode', 'columnNameOfCorruptRecord'];

function optionValue(call: Call, name: string, text: string): string {
  const bad = (wanted: string): Error =>
    invalid(call, `needs ${wanted} as the option ${name}, but got '${text}'`);
  if (PATTERNS.includes(name)) patternParts(text);
  if (name === 'mode' && !/^(PERMISSIVE|FAILFAST)$/i.test(text)) throw bad('PERMISSIVE or FAILFAST');
  if ((name === 'quote' || name === 'escape') && text.length > 1) throw bad('one character');
  if (name === 'sep' && text === '') throw bad('a delimiter');
  if (name === 'sep') return text.replaceAll('\\t', '\t').replaceAll('\\\\', '\\');
  const value = name === 'timeZone' ? timeZoneId(text) : text;
  if (value === undefined) throw bad('a time zone');
  return value;
}

/** The argument at `index`, if there is one. Names are taken in any case, and one that is not obeyed is refused. */
export function optionsAt(
  call: Call,
  index: number,
  { texts = [], flags, ignored }: OptionNames,
): TextOptions {
  const options: TextOptions & Record<string, unknown> = { timeZone: call.env.timeZone };
  const arg = call.args.at(index);
  if (!arg) return options;
  const entries = arg.type.kind === 'map' ? (arg.literal?.value as Value[][] | null | undefined) : undefined;
  if (!entries?.flat().every((part) => typeof part === 'string'))
    throw mismatch(call, index, 'a map() of literal strings');
  for (const [key, text] of entries as string[][]) {
    const wanted = key.toLowerCase().replace(/^delimiter$/, 'sep');
    const name = [...SHARED, ...texts, ...flags, ...ignored].find((known) => known.toLowerCase() === wanted);
    if (name === undefined) throw unsupported(call, `with the option '${key}'`);
    if (flags.includes(name)) {
      if (!/^(true|false)$/i.test(text))
        throw invalid(call, `needs true or false as the option ${name}, but got '${text}'`);
      options[name] = /^t/i.test(text);
    } else if (!ignored.includes(name)) options[name] = optionValue(call, name, text);
  }
  return options;
}

/** The second argument: a type such as `ARRAY<INT>`, or a list of columns such as `a INT, b STRING`. */
export function schemaArgument(call: Call, options: TextOptions): DataType {
  const text = String(literal(call, 1, STRING));
  const type = parsedSchema(call, text);
  if (type.kind === 'struct' && (type.fields[corruptField(type, options)]?.type ?? STRING).kind !== 'string')
    throw invalid(call, 'needs STRING as the type of the field for corrupt records');
  return type;
}

function parsedSchema(call: Call, text: string): DataType {
  try {
    return call.env.parseDataType(/^\s*(array|map|struct)\s*</i.test(text) ? text : `struct<${text} >`);
  } catch (error) {
    if (!(error instanceof ShufflebookError)) throw error;
    throw invalid(call, `cannot read the schema '${text}'. Write it like 'a INT, b ARRAY<STRING>'`);
  }
}

/** A function that gives the schema of a literal record. */
export function schemaOf(call: Call, infer: (text: string) => DataType): Scalar {
  arity(call, 1, 2);
  const text = literalText(call, 0);
  if (text === undefined) throw invalid(call, 'needs a literal STRING as argument 1');
  const schema = sqlTypeName(infer(text));
  return { ...lenient(STRING, call.types, () => renderString(schema), 'never'), fold: () => schema };
}
