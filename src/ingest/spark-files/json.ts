import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  childTypes,
  DOUBLE,
  isJsonNull,
  parseJson,
  reason,
  STRING,
  structOf,
  TIMESTAMP,
  VOID,
  type DataType,
  type JsonNode,
  type Schema,
  type Value,
} from '../../engine';
import { inputError } from '../contract/source-file';
import type { FileFormat, Options, Reading, Split } from './contract';
import { longNumberType, mergeFields, widerType } from './inferred-types';
import { structConverter } from './json-values';
import { corruptColumn, malformedRecord, modeOf, ParsedRows, unsupportedColumn } from './malformed';
import { flag } from './options';
import { isBlank, linesAreSplittable, linesOf, wholeText } from './split-text';
import { converter, INTEGER } from './text-values';

const NOT_AN_OBJECT = 'there is no whole JSON object (for one that spans lines, set `multiLine`)';

/** A line, or with `multiLine` a file. */
interface JsonRecord {
  readonly text: string;
  /** One for each row. Absent if the text is not an object, or an array of them. */
  readonly objects?: readonly JsonNode[];
}

export const json: FileFormat = {
  splittable: ({ options }) => !flag(options, 'multiLine') && linesAreSplittable(options),

  schemaOf: async (_, { options }, job) =>
    settled(mergeFields(await job([])), flag(options, 'dropFieldIfAllNull')),

  check(schema, reading) {
    const odd = schema.find(({ type }) => !hasTextKeys(type));
    if (odd) throw unsupportedColumn(odd, reading);
    structConverter(new ParsedRows(schema, reading).fields, reading);
  },

  async infer(partition) {
    const { splits, options } = partition;
    const typeOf = jsonInference(partition);
    const mode = modeOf(options);
    const corrupt = structOf(mode === 'PERMISSIVE' ? [{ name: corruptColumn(options), type: STRING }] : []);
    let row: DataType = VOID;
    for (const split of splits) {
      for await (const records of recordsOf(split, options)) {
        for (const { text, objects } of records) {
          if (!objects && mode === 'FAILFAST') throw malformedRecord(split.file, text, NOT_AN_OBJECT);
          for (const type of objects?.map(typeOf) ?? [corrupt]) row = widerType(row, type);
        }
      }
    }
    return row.kind === 'struct' ? row.fields : [];
  },

  async *rows(split, partition) {
    const rows = new ParsedRows(partition.schema, partition);
    if (rows.fields.length === 0 && partition.schema.length > 0) {
      const why =
        'none of its records is a whole JSON object. If they span lines, set `multiLine`. If it is set, check the syntax.';
      throw inputError(split.file.name, reason('QUERY_ONLY_CORRUPT_RECORD_COLUMN', why));
    }
    const convert = structConverter(rows.fields, partition);
    const nulls = (): Value[] => rows.fields.map(() => null);
    for await (const records of recordsOf(split, partition.options)) {
      for (const { text, objects } of records) {
        const faults = objects ? [] : [NOT_AN_OBJECT];
        for (const values of objects?.map((object) => convert(object, faults) as Value[]) ?? [nulls()])
          rows.add(values, split.file, text, faults.at(0));
      }
      yield rows.take();
    }
  },
};

function hasTextKeys(type: DataType): boolean {
  return (type.kind !== 'map' || type.key.kind === 'string') && childTypes(type).every(hasTextKeys);
}

async function* recordsOf(split: Split, options: Options): AsyncIterable<Iterable<JsonRecord>> {
  const syntax = {
    allowUnquotedFieldNames: flag(options, 'allowUnquotedFieldNames'),
    allowNumericLeadingZeros: flag(options, 'allowNumericLeadingZeros'),
    allowNonNumericNumbers: flag(options, 'allowNonNumericNumbers', true),
    allowUnquotedControlChars: flag(options, 'allowUnquotedControlChars'),
  };
  const recordOf = (text: string): JsonRecord => {
    const node = parseJson(text, syntax);
    const objects = node?.kind === 'array' ? node.items : node && [node];
    return objects?.every(({ kind }) => kind === 'object') ? { text, objects } : { text };
  };
  const chunks = flag(options, 'multiLine') ? [[await wholeText(split, options)]] : linesOf(split, options);
  // One at a time, since trees that die young cost the garbage collector least.
  function* parsed(texts: readonly string[]): Iterable<JsonRecord> {
    for (const text of texts) if (!isBlank(text)) yield recordOf(text);
  }
  for await (const texts of chunks) yield parsed(texts);
}

function jsonInference(reading: Reading): (node: JsonNode) => DataType {
  const asStrings = flag(reading.options, 'primitivesAsString');
  const timestamp = flag(reading.options, 'inferTimestamp') ? converter(TIMESTAMP, reading) : undefined;
  const bigint = converter(BIGINT, reading);
  return function typeOf(node): DataType {
    if (node.kind === 'object')
      return structOf(node.entries.map(([name, member]) => ({ name, type: typeOf(member) })));
    if (node.kind === 'array') return arrayOf(node.items.map(typeOf).reduce(widerType, VOID));
    if (isJsonNull(node) || node.text === '') return VOID;
    if (node.kind === 'string') return timestamp?.(node.text) === undefined ? STRING : TIMESTAMP;
    if (asStrings) return STRING;
    if (node.kind === 'word') return BOOLEAN;
    if (!INTEGER.test(node.text)) return DOUBLE;
    return node.text.length < 19 || bigint(node.text) !== undefined ? BIGINT : longNumberType(node.text);
  };
}

/** Fields are sorted by name, and those without a name or with only empty objects are left out. */
function settled(fields: Schema, dropsNulls: boolean): Schema {
  const settle = (type: DataType): DataType | undefined => {
    if (type.kind === 'void') return dropsNulls ? undefined : STRING;
    if (type.kind === 'array') {
      const element = settle(type.element);
      return element && arrayOf(element);
    }
    if (type.kind !== 'struct') return type;
    const inner = settled(type.fields, dropsNulls);
    return inner.length > 0 ? structOf(inner) : undefined;
  };
  return mergeFields([fields])
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((field) => {
      const type = field.name === '' ? undefined : settle(field.type);
      return type ? [{ name: field.name, type }] : [];
    });
}
