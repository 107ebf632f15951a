import { inputError, type SourceFile } from '../../contract/source-file';
import { phrase, reason } from '../../../engine';
import { damaged } from '../streams/bytes';
import { MAX_COLUMNS } from '../streams/records';
import { numberText } from './numbers';
import type { Sheet, Workbook } from './workbook';
import { CellText, parseInSteps } from './xml';

export interface SheetRow {
  /** As the spreadsheet shows it. */
  readonly number: number;
  /** Up to the last one that is filled. */
  readonly cells: string[];
}

/** The rows that are not empty. A formula gives the value that was saved with it. */
export async function* readSheet(file: SourceFile, book: Workbook, sheet: Sheet): AsyncIterable<SheetRow[]> {
  const rows: SheetRow[] = [];
  const content = new CellText();
  let row: SheetRow = { number: 0, cells: [] };
  let column = -1;
  let type = 'n';
  let style = 0;

  function cellValue(stored: string): string {
    if (type === 'b') return String(stored === '1');
    if (type === 'n') return numberText(stored, book.formats[style] ?? 'number', book.from1904);
    if (type !== 's') return stored;
    const shared = book.strings[Number(stored)] as string | undefined;
    if (shared === undefined)
      throw damaged(file, phrase('a text of row {number} is missing', { number: row.number }));
    return shared;
  }

  function endCell(): void {
    const stored = content.take();
    const value = stored && cellValue(stored);
    if (value === '') return;
    if (column >= MAX_COLUMNS)
      throw inputError(
        file.name,
        reason('TOO_MANY_COLUMNS', 'it has more than {limit} columns.', { limit: MAX_COLUMNS }),
      );
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = value;
  }

  const steps = parseInSteps(file, sheet.part, {
    open(tag, attribute) {
      if (tag === 'row') {
        row = { number: Number(attribute('r')) || row.number + 1, cells: [] };
        column = -1;
      } else if (tag === 'c') {
        column = columnOf(attribute('r')) ?? column + 1;
        type = attribute('t') ?? 'n';
        style = Number(attribute('s') ?? 0);
      } else content.mark(tag, true);
    },
    text: (text) => content.add(text),
    close(tag) {
      if (tag === 'c') endCell();
      else if (tag === 'row' && row.cells.length > 0) rows.push(row);
      else content.mark(tag, false);
    },
  })[Symbol.asyncIterator]();
  while (!(await steps.next()).done) yield rows.splice(0);
}

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]+/.exec(reference)?.[0];
  if (!letters) return undefined;
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}
