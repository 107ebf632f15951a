import { countOf } from '../engine';
import type { VariantResult } from './api';

type Judged = Pick<
  VariantResult,
  'name' | 'times' | 'sameResult' | 'error' | 'expectedToFail' | 'busiestStage'
>;

/** A few runs understate the noise, so a gap must also be this share of the faster time, and this long. */
const LEAST_SHARE = 0.1;
const LEAST_MS = 5;
const WIDE_SHARE = 0.15;

export function medianOf(numbers: readonly number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Every run of one beat every run of the other, and their medians are further apart than its own runs are. Or else most
 * of its runs beat the other's best by a wide margin: noise only adds time, so one slow run says little.
 */
export function clearlyFaster(fast: readonly number[], slow: readonly number[]): boolean {
  const [median, best] = [medianOf(fast), Math.min(...slow)];
  const runs = Math.min(fast.length, slow.length);
  const gap = medianOf(slow) - median;
  const spread = Math.max(...fast) - Math.min(...fast);
  if (runs > 2 && best - median > Math.max(WIDE_SHARE * median, LEAST_MS)) return true;
  return runs > 1 && Math.max(...fast) < best && gap > Math.max(spread, LEAST_SHARE * median, LEAST_MS);
}

/** A verdict's main clause, and the rest of its sentence. */
export type VerdictParts = [lead: string, rest: string];

export function verdictOf(variants: readonly Judged[]): string {
  return verdictParts(variants).join('');
}

export function verdictParts(variants: readonly Judged[]): VerdictParts {
  const failed = variants.filter(({ error }) => error);
  const ran = variants.filter(({ error }) => !error);
  if (ran.length === 0) return ['Every variant failed', '.'];
  if (variants.length === 1 && !ran[0].expectedToFail) return [`${names(ran)} finished`, '.'];
  const differing = ran.filter(({ sameResult }) => sameResult === false);
  const expected = failed.every(({ expectedToFail }) => expectedToFail) ? ', as expected' : '';
  const survivors = ran.filter(({ expectedToFail }) => expectedToFail);
  const [lead, aside] = timing(variants);
  const clauses = [
    differing.length > 0 && `${names(differing)} gave a different result`,
    ran.length > 1 && ran.every(({ sameResult }) => sameResult) && 'the results are the same',
    failed.length > 0 && `${names(failed)} failed${expected}`,
    survivors.length > 0 && `${names(survivors)} should have failed and did not`,
  ];
  return [lead, `${[aside, ...clauses.filter(Boolean)].join('; ')}.`];
}

export interface Ranking<V> {
  readonly fastest: V;
  /** What it is measured against: the first variant if it clearly beat that, or else the slowest that it did. */
  readonly against: V;
  /** Those that it did not clearly beat. */
  readonly level: readonly V[];
}

/** Undefined if no variant is clearly faster than another. */
export function rankingOf<V extends Judged>(variants: readonly V[]): Ranking<V> | undefined {
  const rivals = rivalsAmong(variants);
  const ranked = rivals.toSorted((a, b) => medianOf(a.times) - medianOf(b.times));
  // The first variant leads unless it is beaten. And the lowest median may be of runs so scattered that they beat nothing.
  const unbeaten = rivals
    .slice(0, 1)
    .filter((first) => !ranked.some(({ times }) => clearlyFaster(times, first.times)));
  for (const fastest of [...unbeaten, ...ranked]) {
    const beaten = ranked.filter(({ times }) => clearlyFaster(fastest.times, times));
    const against = beaten.includes(rivals[0]) ? rivals[0] : beaten.at(-1);
    if (against)
      return {
        fastest,
        against,
        level: ranked.filter((other) => other !== fastest && !beaten.includes(other)),
      };
  }
  return undefined;
}

/** A wrong answer should not win, unless there is nothing else to time against. */
function rivalsAmong<V extends Judged>(variants: readonly V[]): V[] {
  const ran = variants.filter(({ error }) => !error);
  const agreeing = ran.filter(({ sameResult }) => sameResult !== false);
  return agreeing.length > 1 ? agreeing : ran;
}

export function ratioText(ratio: number): string {
  return `${ratio.toFixed(ratio < 10 ? 1 : 0)}×`;
}

function timing(variants: readonly Judged[]): VerdictParts {
  const rivals = rivalsAmong(variants);
  if (rivals.length === 1) return [`Only ${names(rivals)} finished`, ''];
  if (rivals[0].times.length < 2) return ['One run each is too few to rank the times', balance(rivals)];
  const ranking = rankingOf(variants);
  if (!ranking) return ['There is no clear difference in time', balance(rivals)];
  const { fastest, against, level } = ranking;
  const ratio = ratioText(medianOf(against.times) / medianOf(fastest.times));
  const alone = level.length === 0 && rivals.length > 2 ? 'the fastest, ' : '';
  return [
    `${names([fastest])} is ${alone}${ratio} as fast as ${names([against])}`,
    level.length > 0 ? `, with no clear difference from ${names(level)}` : '',
  ];
}

/** A few cores hide skew from the clock, but not from the row counts. */
function balance(variants: readonly Judged[]): string {
  const largest = ({ busiestStage }: Judged): number =>
    busiestStage?.reads === 'shuffle' ? busiestStage.largestRows : 0;
  const ranked = variants.filter(largest).sort((a, b) => largest(a) - largest(b));
  const [least, most] = [ranked[0], ranked[ranked.length - 1]];
  if (ranked.length < 2 || largest(most) < 2 * largest(least)) return '';
  return `, but the largest reducer read ${countOf(largest(least), 'row')} in ${names([least])} and ${largest(most).toLocaleString('en')} in ${names([most])}`;
}

function names(variants: readonly Judged[]): string {
  const quoted = variants.map(({ name }) => `“${name}”`);
  const shown = quoted.length > 3 ? [...quoted.slice(0, 2), `${quoted.length - 2} others`] : quoted;
  return new Intl.ListFormat('en-GB').format(shown);
}
