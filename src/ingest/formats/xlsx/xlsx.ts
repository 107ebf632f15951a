// Read here and not by read-excel-file or SheetJS, which hold a whole workbook's XML in memory.
import type { Container, ContainerRecord, OpenOptions, RecordChunk } from '../../contract/container';
import { listOf, phrase, reason } from '../../../engine';
import { inputError, type SourceFile } from '../../contract/source-file';
import { sampleOf } from '../streams/records';
import { readSheet } from './sheet';
import { openWorkbook, type Sheet, type Workbook } from './workbook';

export interface SheetPiece {
  readonly kind: 'xlsx';
  readonly sheet: string;
  /** A file leaves out the empty cells at the end of a row, so shorter rows are filled up to this. */
  readonly width: number;
}

export async function openXlsx(file: SourceFile, options: OpenOptions): Promise<Container> {
  const book = await openWorkbook(file);
  const widths = new Map<string, number>();
  for (const sheet of book.sheets) {
    const sample = await sampleOf(recordsOf(file, book, sheet, 0));
    if (sample.length > 0) widths.set(sheet.name, Math.max(...sample.map(widthOf)));
  }
  const sheets = [...widths.keys()];
  if (sheets.length === 0) throw inputError(file.name, reason('EMPTY_FILE', 'all its sheets are empty.'));
  const sheet = options.sheet ?? sheets[0];
  const width = widths.get(sheet);
  if (width === undefined) {
    throw inputError(
      file.name,
      reason('SHEET_NOT_FOUND', 'it has no sheet "{sheet}" that holds anything. It has {sheets}.', {
        sheet,
        sheets: listOf(sheets),
      }),
    );
  }
  const unread = options.sheet === undefined ? sheets.slice(1) : [];
  const piece: SheetPiece = { kind: 'xlsx', sheet, width };
  return {
    kind: 'xlsx',
    sample: await sampleOf(recordsOf(file, book, sheetNamed(file, book, sheet), width)),
    pieces: [piece],
    sheets,
    sheet,
    warnings:
      unread.length > 0
        ? [
            phrase('{name}: only the sheet {sheet} is read, and not {unread}.', {
              name: file.name,
              sheet,
              unread: listOf(unread),
            }),
          ]
        : [],
  };
}

export async function* readXlsx(file: SourceFile, { sheet, width }: SheetPiece): AsyncIterable<RecordChunk> {
  const book = await openWorkbook(file);
  yield* recordsOf(file, book, sheetNamed(file, book, sheet), width);
}

function sheetNamed(file: SourceFile, { sheets }: Workbook, name: string): Sheet {
  const sheet = sheets.find((other) => other.name === name);
  if (!sheet)
    throw inputError(file.name, reason('FILE_CHANGED', 'it changed while it was being read. Try again.'));
  return sheet;
}

async function* recordsOf(
  file: SourceFile,
  book: Workbook,
  sheet: Sheet,
  width: number,
): AsyncIterable<RecordChunk> {
  let lines = 0;
  for await (const rows of readSheet(file, book, sheet)) {
    lines = rows.at(-1)?.number ?? lines;
    const records = rows.map(({ number, cells }) => ({
      line: number,
      cells: Array.from({ length: Math.max(width, cells.length) }, (_, i) => cells[i] || null),
    }));
    yield { records, lines };
  }
}

function widthOf(record: ContainerRecord): number {
  return 'cells' in record ? record.cells.length : 0;
}
