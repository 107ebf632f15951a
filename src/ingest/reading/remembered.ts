// Corrections that are kept for later files of the same shape.
import { ShufflebookError, type Catalog, type Json, reason } from '../../engine';
import type { FileChoice } from '../contract/api';
import { nameKey } from '../text/cells';
import { findHeader, tableNameOf } from '../layouts/plain-table';
import type { Opened } from './open';

const DOCUMENT = 'import/corrections';
const VERSION = 1;
const MAX_SHAPES = 200;
/** All logs in the common or the combined format are alike, whatever they add to it. */
const COMMON_LOG_SHAPE = JSON.stringify(
  'access-log remoteaddr remoteuser time method path query protocol status bytes referer useragent'.split(
    ' ',
  ),
);

/** By shape, the oldest first. */
export type Remembered = ReadonlyMap<string, FileChoice>;

/** What files from one source have in common. It is stored, so changing it needs a new version. */
export function shapeOf(fileName: string, { saved, regular }: Opened): string {
  const log = saved.kind === 'text' ? undefined : saved.accessLog;
  if (log?.jsonColumns) return JSON.stringify(['json', ...log.jsonColumns.map(nameKey)]);
  if (log?.syntax === 'common') return COMMON_LOG_SHAPE;
  const names = regular.names ?? findHeader(regular)?.cells;
  if (names && !names.some((name) => /^\d+$/.test(name)))
    return JSON.stringify([saved.kind, ...names.map(nameKey)]);
  // Without a header, the width alone would make too many files alike.
  return JSON.stringify([
    saved.kind,
    regular.delimiter,
    regular.width,
    tableNameOf(fileName).replace(/[\d_]/g, ''),
  ]);
}

export async function loadRemembered(catalog: Catalog): Promise<Remembered> {
  const stored = (await catalog.document(DOCUMENT)) as
    { version: number; shapes: [string, FileChoice][] } | undefined;
  if (stored && stored.version > VERSION) {
    throw new ShufflebookError(
      'storage',
      reason(
        'NEWER_FORMAT',
        'The remembered import corrections are from a newer Shufflebook. Reload the page to update.',
      ),
    );
  }
  return new Map(stored?.shapes);
}

/** The document that holds `known` with these choices. An empty choice forgets its shape. */
export function rememberedDocument(known: Remembered, chosen: Remembered): Record<string, Json> {
  const kept = [...known].filter(([shape]) => !chosen.has(shape));
  const added = [...chosen].filter(
    ([, { table, corrections = {} }]) => table ?? Object.keys(corrections).length > 0,
  );
  const shapes = [...kept, ...added].slice(-MAX_SHAPES);
  return { [DOCUMENT]: JSON.parse(JSON.stringify({ version: VERSION, shapes })) as Json };
}
