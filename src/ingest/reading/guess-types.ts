import { readSample } from '../layouts/match-layout';
import type { ColumnObservation } from '../rows/cell-reader';
import type { RowFormat } from '../rows/format';
import { hasSeqColumn, isInputTable, type IdKind } from '../contract/input-tables';
import type { TypeGuess } from './kept-rows';
import { inputColumns, type ObservedFile } from './log-columns';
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

function observeSample({ format, reading }: SniffedFile): ObservedFile {
  return { format, seen: [readSample(format, reading.grid.rows).reader.cells.map(({ seen }) => seen)] };
}

/** The types of an input table's files, if their columns go on as their first records begin. */
export function guessTypes(
  files: readonly SniffedFile[],
  sessionTimeZone: string,
): (file: SniffedFile) => TypeGuess | undefined {
  const importId = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const samples = new Map(
    files.filter(({ reading }) => reading.match).map((file) => [file, observeSample(file)]),
  );
  const textIds = new Set([...samples.values()].flatMap(({ format, seen }) => textIdKinds(format, seen)));
  const guessFor = (file: SniffedFile): TypeGuess | undefined => {
    const { table = '' } = file.reading;
    if (!isInputTable(table)) return undefined;
    const {
      schema,
      files: [{ decimalCommas }],
    } = inputColumns(table, [samples.get(file) ?? observeSample(file)], textIds);
    const types = schema.map(({ type }) => type);
    return { importId, sessionTimeZone, numbered: hasSeqColumn(table), types, decimalCommas };
  };
  const guesses = new Map<SniffedFile, TypeGuess | undefined>();
  return (file) => {
    if (!guesses.has(file)) guesses.set(file, guessFor(file));
    return guesses.get(file);
  };
}
