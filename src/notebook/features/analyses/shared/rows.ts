import type { Json } from '../../../../engine';
import { valueText } from '../../../common/format';
import type { Figures } from '../../../widgets/sheet-files';

export type Row = Record<string, Json>;

export function byRank(rows: readonly Row[]): Row[] {
  return rows.toSorted((a, b) => Number(a.rank) - Number(b.rank));
}

export function listText(value: Json | undefined): string {
  return valueText(value).replace(/,(?! )/g, ', ');
}

/** For a chart's download: the rows that it draws, without their task's id. */
export function rowFigures(rows: readonly Readonly<Row>[]): Figures {
  const names = Object.keys(rows[0] ?? {}).filter((name) => name !== 'task_id');
  return {
    columns: names.map((name) => ({ name })),
    rows: rows.map((row) => names.map((name) => row[name])),
  };
}
