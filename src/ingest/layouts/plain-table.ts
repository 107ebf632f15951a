// Any other file with a header is a plain table, for SQL.
import { phrase, type Reason } from '../../engine';
import { question } from '../contract/question';
import { quoted } from '../text/cells';
import type { Sample, SampleRecord } from '../text/sample';
import { HEADER_WITHIN } from './match-layout';
import { gridOf, unnamedGrid, type Grid, type FileHead, type Reading } from './reading';

const NUMBER_OR_TIME = /^[+-]?\d[\d.,:/\sT+-]*$/;
const PART_FILE = /^(part[-_.]|\d+_\d+(\.|$)|data_\d+\.)/;

/** The record that names the columns: the first that is more than a title, if it holds names. */
export function findHeader({ records, width }: Sample): SampleRecord | undefined {
  const filled = (record: SampleRecord): number => record.cells.filter((cell) => cell !== '').length;
  const opening = records.slice(0, HEADER_WITHIN).filter((record) => filled(record) >= Math.min(width, 2));
  const full = opening.filter(({ cells }) => cells.length === width);
  // A spreadsheet pads a note such as "Exported:, Monday" to the table's width.
  const header = full.find((record) => filled(record) > width / 2) ?? full.at(0);
  return [header, opening.at(0)].find((record) => record && !NUMBER_OR_TIME.test(record.cells[0]));
}

/** The file's columns when no layout names them. */
export function plainGrid(head: FileHead): Grid {
  const { regular, corrections } = head;
  if (regular.names) return gridOf(head, regular, regular.names);
  const header =
    corrections.headerLine === undefined
      ? findHeader(regular)
      : regular.records.find(({ line }) => line + 1 === corrections.headerLine);
  return header ? gridOf(head, regular, header.cells, header) : unnamedGrid(head, regular);
}

/** Header cells such as `2024` may be names, but they are also what a file without a header starts with. */
export function valueInHeader({ header }: Grid): string | undefined {
  return header?.cells.find((cell) => NUMBER_OR_TIME.test(cell));
}

export function plainReading(head: FileHead, grid: Grid, table: string, warning?: Reason): Reading {
  const lower = grid.names.map((name) => name.toLowerCase());
  const repeated = lower.find((name, i) => lower.indexOf(name) !== i);
  if (repeated === undefined) return { grid, table, warning };
  const cause = phrase('its header names {repeated} twice. Rename one of the two.', {
    repeated: quoted(repeated),
  });
  return { grid, table, question: question('headerLine', head.name, cause) };
}

export function isPartFile(fileName: string): boolean {
  return PART_FILE.test(fileName.replace(/^.*[/\\]/, ''));
}

/** The file's name, or for a part file its folder's, as a name that SQL can use without quoting it. */
export function tableNameOf(fileName: string): string {
  const [own, ...folders] = fileName.split(/[/\\]/).reverse();
  const shared = isPartFile(own) || folders[0]?.includes('=');
  const name = (shared && folders.find((folder) => !folder.includes('='))) || own;
  const words = name
    .replace(/\.[^.]*$/, '')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? ['data'];
  return words.join('_').replace(/^\d/, 't_$&');
}
