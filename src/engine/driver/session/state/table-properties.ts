// What CREATE TABLE says beyond a table's shape, as it is kept among the table's properties.
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import type { RowFormat } from '../../../contract/catalog-statements';
import type { TableInfo } from '../../../contract/catalog';

/** Keeps TBLPROPERTIES apart from the properties that Shufflebook itself reads. */
const USER_PREFIX = 'tblproperties.';
const ROW_FORMAT = 'shufflebook.rowFormat';
const FORMAT_VERSION = 1;

type Properties = TableInfo['properties'];

export function userProperties({ properties }: TableInfo): Record<string, string> {
  const own = Object.entries(properties).filter(([key]) => key.startsWith(USER_PREFIX));
  return Object.fromEntries(own.map(([key, value]) => [key.slice(USER_PREFIX.length), value]));
}

/** A key without a value is taken out. */
export function withUserProperties(
  before: Properties,
  changes: Readonly<Record<string, string | undefined>>,
): Properties {
  const after = new Map(Object.entries(before));
  for (const [key, value] of Object.entries(changes)) {
    if (value === undefined) after.delete(USER_PREFIX + key);
    else after.set(USER_PREFIX + key, value);
  }
  return Object.fromEntries(after);
}

export function rowFormatProperties(format: RowFormat | undefined): Properties {
  return format ? { [ROW_FORMAT]: JSON.stringify({ version: FORMAT_VERSION, format }) } : {};
}

export function rowFormatOf({ name, properties }: TableInfo): RowFormat | undefined {
  if (!Object.hasOwn(properties, ROW_FORMAT)) return undefined;
  const { version, format } = JSON.parse(properties[ROW_FORMAT]) as { version: number; format: RowFormat };
  if (version <= FORMAT_VERSION) return format;
  throw new ShufflebookError(
    'storage',
    reason(
      'NEWER_FORMAT',
      'The row format of `{name}` was stored by a newer Shufflebook than this one. Reload to get the newer one.',
      { name },
    ),
  );
}
