// The columns that `key=value` folders add.
import {
  castValue,
  normalizeTimeZone,
  reason,
  STRING,
  typeName,
  VOID,
  type DataType,
  type Schema,
  type Value,
} from '../../engine';
import { inputError } from '../contract/source-file';
import { isNamed } from '../contract/sql-text';
import type { Reading } from './contract';
import { textInference, widerType } from './inferred-types';
import type { ListedFile } from './listing';

/** A column that `given` has takes its type from there. */
export function partitionSchemaOf(files: readonly ListedFile[], given: Schema, reading: Reading): Schema {
  const keysOf = ({ folders }: ListedFile): string => folders.map(([key]) => key.toLowerCase()).join('/');
  const odd = files.find((file) => keysOf(file) !== keysOf(files[0]));
  if (odd) {
    const why =
      'it is not in the same `key=value` folders as {other}. Read them apart, or set `recursiveFileLookup`.';
    throw inputError(
      odd.file.name,
      reason('CONFLICTING_PARTITION_COLUMN_NAMES', why, { other: files[0].file.name }),
    );
  }
  const infer = textInference({ ...reading, options: { timestampformat: 'yyyy-MM-dd HH:mm:ss[.S]' } });
  const typeOf = (text: string): DataType => (text === '' ? VOID : infer(VOID, text));
  return (files.at(0)?.folders ?? []).map(([name], i) => {
    const type = files.map(({ folders }) => typeOf(folders[i][1])).reduce(widerType);
    return (
      given.find(isNamed(name)) ?? { name, type: ['boolean', 'void'].includes(type.kind) ? STRING : type }
    );
  });
}

export function partitionValuesOf(
  { file, folders }: ListedFile,
  schema: Schema,
  { timeZone }: Reading,
): Value[] {
  return schema.map(({ name, type }, i) => {
    const text = folders[i][1];
    const value = text === '' ? null : castValue(text, STRING, type, normalizeTimeZone(timeZone), true);
    if (value !== null || text === '') return value;
    const parameters = { name, text, type: typeName(type).toUpperCase() };
    throw inputError(
      file.name,
      reason('INVALID_PARTITION_VALUE', 'its folder {name}={text} is no {type}.', parameters),
    );
  });
}
