import {
  castValue,
  reason,
  ShufflebookError,
  structOf,
  typeName,
  type DataType,
  type Field,
  type Value,
} from '../../engine';
import { inputError, readRange, type SourceFile } from '../contract/source-file';
import { isNamed } from '../contract/sql-text';
import { asInputError, startsWith } from '../formats/streams/bytes';
import { loadTyped } from '../formats/typed/typed';
import type { TypedFile } from '../formats/typed/typed-file';
import type { FileFormat } from './contract';
import { flag } from './options';

type Adapter = (value: Value) => Value;

/** The other types that a stored one may be read as. */
const WIDENINGS: Readonly<Partial<Record<DataType['kind'], readonly DataType['kind'][]>>> = {
  tinyint: ['smallint', 'int', 'bigint', 'double'],
  smallint: ['int', 'bigint', 'double'],
  int: ['bigint', 'double'],
  float: ['double'],
  date: ['timestamp_ntz'],
  timestamp: ['timestamp_ntz'],
  timestamp_ntz: ['timestamp'],
  string: ['binary'],
  binary: ['string'],
};

export const parquet: FileFormat = {
  splittable: () => true,

  async schemaOf(files, { options }) {
    const merged: Field[] = [];
    for (const file of flag(options, 'mergeSchema') ? files : files.slice(0, 1)) {
      for (const field of (await open(file)).schema) {
        const earlier = merged.find(({ name }) => name === field.name);
        if (!earlier) merged.push(field);
        else if (typeName(earlier.type) !== typeName(field.type)) throw mismatch(file, field, earlier.type);
      }
    }
    return merged;
  },

  check: () => undefined,

  async *rows({ file, start, end }, { schema }) {
    const typed = await open(file);
    const adapt = adapter(file, { name: '', type: structOf(typed.schema) }, structOf(schema));
    // Row groups are of much the same size, so a split takes those whose middles would be in it.
    const [from, to] = [start, end].map((offset) => Math.round((typed.parts * offset) / file.size));
    try {
      for (let part = from; part < to; part++)
        for await (const rows of typed.rows(part)) yield rows.map(adapt) as Value[][];
    } catch (error) {
      throw asInputError(file, error);
    }
  },
};

async function open(file: SourceFile): Promise<TypedFile> {
  if (startsWith(await readRange(file, 0, 4), 'PAR1')) return loadTyped(file, 'parquet');
  throw inputError(
    file.name,
    reason('CANNOT_READ_FILE_FOOTER', 'it is not a Parquet file. Name its format, such as csv.'),
  );
}

/** Fields are found by name, and one that the file lacks is null. */
function adapter(file: SourceFile, stored: Field, to: DataType): Adapter {
  const from = stored.type;
  const present =
    (adapt: (parts: Value[]) => Value): Adapter =>
    (value) =>
      value === null ? null : adapt(value as Value[]);
  const inner = (type: DataType, wanted: DataType): Adapter => adapter(file, { ...stored, type }, wanted);
  if (typeName(from) === typeName(to)) return (value) => value;
  if (from.kind === 'struct' && to.kind === 'struct') {
    const readers = to.fields.map(({ name, type }): ((parts: Value[]) => Value) => {
      const at = from.fields.findIndex(isNamed(name));
      const adapt = at < 0 ? undefined : adapter(file, from.fields[at], type);
      return (parts) => adapt?.(parts[at]) ?? null;
    });
    return present((parts) => readers.map((read) => read(parts)));
  }
  if (from.kind === 'array' && to.kind === 'array') {
    const element = inner(from.element, to.element);
    return present((items) => items.map(element));
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const [key, value] = [inner(from.key, to.key), inner(from.value, to.value)];
    return present((entries) => (entries as Value[][]).map(([k, v]) => [key(k), value(v)]));
  }
  const widens =
    from.kind === 'decimal' && to.kind === 'decimal'
      ? to.scale >= from.scale && to.precision - to.scale >= from.precision - from.scale
      : WIDENINGS[from.kind]?.includes(to.kind);
  if (!widens) throw mismatch(file, stored, to);
  return (value) => castValue(value, from, to, 'UTC', false);
}

function mismatch(file: SourceFile, { name, type }: Field, wanted: DataType): ShufflebookError {
  return inputError(
    file.name,
    reason(
      'PARQUET_COLUMN_DATA_TYPE_MISMATCH',
      'its column `{name}` is {stored}, which cannot be read as {wanted}.',
      {
        name,
        stored: typeName(type).toUpperCase(),
        wanted: typeName(wanted).toUpperCase(),
      },
    ),
  );
}
