import { t } from '#messages';
import { groupBy, type Json } from '../../../../engine';
import { valueText } from '../../../common/format';
import type { Row } from './rows';

export interface Segment {
  /** Tells null from any text. */
  readonly key: string;
  readonly label: string;
  readonly rows: readonly Row[];
}

export function segmentKey({ segment = null }: Row): string {
  return JSON.stringify(segment);
}

export function segmentLabel(value: Json | undefined): string {
  return value === null || value === undefined ? t('(none)') : valueText(value) || t('(empty)');
}

export function othersLabel(count: number): string {
  return t('Other ({count, plural, one {# segment} other {# segments}})', { count });
}

export function sumOf(rows: readonly Row[], column: string): number {
  return rows.reduce((sum, row) => sum + Number(row[column]), 0);
}

/** The largest first. A table without a breakdown is one segment. */
export function segmentsOf(rows: readonly Row[], size: (rows: readonly Row[]) => number): Segment[] {
  return [...groupBy(rows, segmentKey)]
    .map(([key, own]) => ({ key, label: segmentLabel(own[0].segment), rows: own, size: size(own) }))
    .sort((a, b) => b.size - a.size);
}

/** The least and the greatest of segments' figures, for those that have no total. */
export function spreadText(figures: readonly number[], format: (figure: number) => string): string {
  if (figures.length === 0) return '–';
  const sorted = figures.toSorted((a, b) => a - b);
  return [...new Set([sorted[0], sorted[sorted.length - 1]].map(format))].join(' – ');
}
