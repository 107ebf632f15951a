import { countOf } from '../engine';
import type { VariantResult } from './api';

type Judged = Pick<
  VariantResult,
  'name' | 'times' | 'sameResult' | 'error' | 'expectedToFail' | 'busiestStage'
>;

/** A few runs understate the noise, so a gap must also be this share of the faster time, and this long. */
const LEAST_SHARE = 0.1;
const LEAST_MS = 5;

export function medianOf(numbers: readonly number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Every run of one beat every run of the other, and their medians are further apart than its own runs are. */
function clearlyFaster(fast: readonly number[], slow: readonly number[]): boolean {
  const gap = medianOf(slow) - medianOf(fast);
  const spread = Math.max(...fast) - Math.min(...fast);
  return (
    Math.min(fast.length, slow.length) > 1 &&
    Math.max(...fast) < Math.min(...slow) &&
    gap > Math.max(spread, LEAST_SHARE * medianOf(fast), LEAST_MS)
  );
}

export function verdictOf(variants: readonly Judged[]): string {
  const failed = variants.filter(({ error }) => error);
  const ran = variants.filter(({ error }) => !error);
  if (ran.length === 0) return 'Every variant failed.';
  if (variants.length === 1 && !ran[0].expectedToFail) return `${names(ran)} finished.`;
  const differing = ran.filter(({ sameResult }) => sameResult === false);
  const agreeing = ran.filter(({ sameResult }) => sameResult !== false);
  const expected = failed.every(({ expectedToFail }) => expectedToFail) ? ', as expected' : '';
  const survivors = ran.filter(({ expectedToFail }) => expectedToFail);
  const clauses = [
    // A wrong answer should not win, unless there is nothing else to time against.
    timing(agreeing.length > 1 ? agreeing : ran),
    differing.length > 0 && `${names(differing)} gave a different result`,
    ran.length > 1 && ran.every(({ sameResult }) => sameResult) && 'the results are the same',
    failed.length > 0 && `${names(failed)} failed${expected}`,
    survivors.length > 0 && `${names(survivors)} should have failed and did not`,
  ];
  return `${clauses.filter(Boolean).join('; ')}.`;
}

function timing(variants: readonly Judged[]): string {
  const ranked = variants.toSorted((a, b) => medianOf(a.times) - medianOf(b.times));
  const [fastest, ...rest] = ranked;
  if (rest.length === 0) return `Only ${names([fastest])} finished`;
  if (fastest.times.length < 2) return `One run each is too few to rank the times${balance(variants)}`;
  const beaten = rest.filter(({ times }) => clearlyFaster(fastest.times, times));
  const slowest = beaten.at(-1);
  if (!slowest) return `There is no clear difference in time${balance(variants)}`;
  const ratio = medianOf(slowest.times) / medianOf(fastest.times);
  const lead = `${ratio.toFixed(ratio < 10 ? 1 : 0)}× as fast as ${names([slowest])}`;
  const level = rest.filter((variant) => !beaten.includes(variant));
  if (level.length > 0)
    return `${names([fastest])} is ${lead}, with no clear difference from ${names(level)}`;
  return `${names([fastest])} is ${rest.length > 1 ? 'the fastest, ' : ''}${lead}`;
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
