import { readSample } from '../layouts/match-layout';
import type { ColumnObservation } from '../rows/cell-reader';
import type { RowFormat } from '../rows/format';
import { inputSchema, hasSeqColumn, isInputTable, type IdKind } from '../contract/input-tables';
import type { TypeGuess } from './kept-rows';
import type { SniffedFile } from './sniff';

/** The kinds of id that these parts of a file show to be text. */
export function textIdKinds(
  { columns }: RowFormat,
  parts: readonly (readonly ColumnObservation[])[],
): IdKind[] {
  return columns.flatMap(({ content }, i) =>
    'id' in content && parts.some((seen) => seen[i].texts > 0) ? [content.id] : [],
  );
}

/** The types of an input table's files, if their ids go on as their first records begin. */
export function guessTypes(
  files: readonly SniffedFile[],
  sessionTimeZone: string,
): (file: SniffedFile) => TypeGuess | undefined {
  const importId = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const textIds = new Set(
    files.flatMap(({ format, reading: { match, grid } }) =>
      match ? textIdKinds(format, [readSample(format, grid.rows).reader.cells.map(({ seen }) => seen)]) : [],
    ),
  );
  return ({ reading: { table = '' } }) =>
    isInputTable(table)
      ? {
          importId,
          sessionTimeZone,
          numbered: hasSeqColumn(table),
          types: inputSchema(table, textIds).map(({ type }) => type),
        }
      : undefined;
}
