import type { Json } from '../../../../engine';
import { valueText } from '../../../common/format';

export type Row = Record<string, Json>;

export function byRank(rows: readonly Row[]): Row[] {
  return rows.toSorted((a, b) => Number(a.rank) - Number(b.rank));
}

export function listText(value: Json | undefined): string {
  return valueText(value).replace(/,(?! )/g, ', ');
}
