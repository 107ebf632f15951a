import { t } from '#messages';
import { formatFigure, formatShare } from '../common/format';

export interface Change {
  readonly text: string;
  readonly tone: 'better' | 'worse' | 'same';
}

/** A headline figure. */
export interface Figure {
  readonly value: string;
  /** Stands after the value, such as "a day". */
  readonly unit?: string;
  readonly definition?: string;
  readonly change?: Change;
  /** Stands after the change, such as "from 1,204". */
  readonly note?: string;
}

export interface ChangeOptions {
  /** A rate changes by percentage points. */
  readonly rate?: boolean;
  readonly lowerIsBetter?: boolean;
}

/** How a figure differs from that of the period before. There is no change from or to an unknown figure. */
export function changeOf(
  now: number | null,
  before: number | null,
  { rate = false, lowerIsBetter = false }: ChangeOptions = {},
): Change | undefined {
  if (now === null || before === null) return undefined;
  if (now === before) return { text: t('No change'), tone: 'same' };
  const rose = now > before;
  const difference = Math.abs(now - before);
  let size = formatFigure(difference);
  if (rate) size = t('{points} pts', { points: formatShare(difference).replace('%', '') });
  else if (before > 0) size = formatShare(difference / before);
  return { text: `${rose ? '▲' : '▼'} ${size}`, tone: rose === lowerIsBetter ? 'worse' : 'better' };
}
