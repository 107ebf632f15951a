import { countOf, isNested, reason, STRING, VOID, type CsvRecord, type Schema } from '../../engine';
import { inputError, type SourceFile } from '../contract/source-file';
import type { FileFormat, Options, Split } from './contract';
import { csvRecords, tokenizerOf } from './csv-records';
import { mergeFields, textInference } from './inferred-types';
import { misfit, ParsedRows, unsupportedColumn } from './malformed';
import { flag } from './options';
import { linesAreSplittable } from './split-text';
import { converter } from './text-values';

export const csv: FileFormat = {
  splittable: ({ options }) => !flag(options, 'multiLine') && linesAreSplittable(options),

  async schemaOf(files, { options }, job) {
    const first = await firstRecord(files, options);
    const names = columnNames(first?.fields ?? [], options);
    const untyped = names.map((name) => ({ name, type: VOID }));
    const found = flag(options, 'inferSchema') ? await job(untyped) : [];
    return mergeFields([untyped, ...found]).map(({ name, type }) => ({
      name,
      type: type.kind === 'void' ? STRING : type,
    }));
  },

  check(schema, reading) {
    const nested = schema.find(({ type }) => isNested(type));
    if (nested) throw unsupportedColumn(nested, reading);
    tokenizerOf(reading.options);
    for (const { type } of new ParsedRows(schema, reading).fields) converter(type, reading);
  },

  async infer(partition) {
    const { schema, splits, options } = partition;
    const widen = textInference(partition);
    const types = schema.map(({ type }) => type);
    // As in Spark, a header that comes again, where files were joined, does not make every column a string.
    const skipsHeaders = flag(options, 'header') && !flag(options, 'multiLine');
    for (const split of splits) {
      const header = skipsHeaders ? await firstRecord([split.file], options) : undefined;
      for await (const records of dataRecords(split, options)) {
        for (const { text: line, fields } of records) {
          if (line === header?.text) continue;
          for (let i = 0; i < types.length; i++) {
            const text = textOf(fields[i], options);
            if (text) types[i] = widen(types[i], text);
          }
        }
      }
    }
    return schema.map(({ name }, i) => ({ name, type: types[i] }));
  },

  async *rows(split, partition) {
    const { options } = partition;
    const rows = new ParsedRows(partition.schema, partition);
    const columns = rows.fields;
    const converters = columns.map(({ type }) => converter(type, partition));
    for await (const records of dataRecords(split, options, columns)) {
      for (const { text, fields } of records) {
        let fault =
          fields.length === columns.length
            ? undefined
            : `the schema has ${countOf(columns.length, 'column')}, but there are ${fields.length}`;
        const values = converters.map((convert, i) => {
          const field = textOf(fields[i], options);
          const value = field === null ? null : convert(field);
          if (value === undefined) fault ??= misfit(columns[i]);
          return value ?? null;
        });
        rows.add(values, split.file, text, fault);
      }
      yield rows.take();
    }
  },
};

function textOf(
  field: string | null | undefined,
  { nullvalue = '', emptyvalue = '' }: Options,
): string | null {
  const text = field === '' ? emptyvalue : (field ?? null);
  return text === nullvalue ? null : text;
}

/** Spark scans the largest file first, so that one gives the columns. */
async function firstRecord(files: readonly SourceFile[], options: Options): Promise<CsvRecord | undefined> {
  for (const file of files.toSorted((a, b) => b.size - a.size)) {
    const whole = { file, start: 0, end: file.size, partitionValues: [] };
    for await (const records of csvRecords(whole, options)) if (records.length > 0) return records[0];
  }
  return undefined;
}

function columnNames(first: CsvRecord['fields'], options: Options): string[] {
  const names = first.map((field) => (flag(options, 'header') && textOf(field, options)) || undefined);
  const lower = names.map((name) => name?.toLowerCase());
  return names.map((name, i) => {
    if (name === undefined) return `_c${i}`;
    return lower.indexOf(lower[i]) === lower.lastIndexOf(lower[i]) ? name : `${name}${i}`;
  });
}

/** Without the file's header. Unless `enforceSchema` holds, that must name the `columns`. */
async function* dataRecords(split: Split, options: Options, columns?: Schema): AsyncIterable<CsvRecord[]> {
  let awaitsHeader = split.start === 0 && flag(options, 'header');
  for await (const records of csvRecords(split, options)) {
    const header = awaitsHeader ? records.shift() : undefined;
    if (header) awaitsHeader = false;
    if (header && columns && !flag(options, 'enforceSchema', true)) checkHeader(split.file, header, columns);
    yield records;
  }
}

function checkHeader(file: SourceFile, { fields }: CsvRecord, columns: Schema): void {
  const [header, schema] = [fields, columns.map(({ name }) => name)].map((names) => names.join(', '));
  if (header.toLowerCase() === schema.toLowerCase()) return;
  const why = 'its header ({header}) is not the schema ({schema}), and `enforceSchema` is false.';
  throw inputError(file.name, reason('CSV_HEADER_MISMATCH', why, { header, schema }));
}
