import { counted, listOf, phrase, type Reason, type ReasonParameter } from '../engine';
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
export type VerdictParts = [lead: Reason, rest: Reason];

export function verdictParts(variants: readonly Judged[]): VerdictParts {
  const failed = variants.filter(({ error }) => error);
  const ran = variants.filter(({ error }) => !error);
  if (ran.length === 0) return [phrase('Every variant failed'), ending([])];
  if (variants.length === 1 && !ran[0].expectedToFail)
    return [phrase('{names} finished', { names: names(ran) }), ending([])];
  const differing = ran.filter(({ sameResult }) => sameResult === false);
  const survivors = ran.filter(({ expectedToFail }) => expectedToFail);
  const [lead, aside] = timing(variants);
  const clauses = [
    differing.length > 0 && phrase('{names} gave a different result', { names: names(differing) }),
    ran.length > 1 && ran.every(({ sameResult }) => sameResult) && phrase('the results are the same'),
    failed.length > 0 &&
      (failed.every(({ expectedToFail }) => expectedToFail)
        ? phrase('{names} failed, as expected', { names: names(failed) })
        : phrase('{names} failed', { names: names(failed) })),
    survivors.length > 0 && phrase('{names} should have failed and did not', { names: names(survivors) }),
  ];
  return [lead, ending([aside ?? '', ...clauses.filter((clause) => clause !== false)])];
}

function ending(clauses: readonly ReasonParameter[]): Reason {
  return phrase('{clauses}.', { clauses: listOf(clauses, 'CLAUSES') });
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

export function roundedRatio(ratio: number): string {
  return ratio.toFixed(ratio < 10 ? 1 : 0);
}

function timing(variants: readonly Judged[]): [lead: Reason, aside?: Reason] {
  const rivals = rivalsAmong(variants);
  if (rivals.length === 1) return [phrase('Only {names} finished', { names: names(rivals) })];
  if (rivals[0].times.length < 2)
    return [phrase('One run each is too few to rank the times'), balance(rivals)];
  const ranking = rankingOf(variants);
  if (!ranking) return [phrase('There is no clear difference in time'), balance(rivals)];
  const { fastest, against, level } = ranking;
  const win = {
    fastest: names([fastest]),
    against: names([against]),
    ratio: roundedRatio(medianOf(against.times) / medianOf(fastest.times)),
  };
  return [
    level.length === 0 && rivals.length > 2
      ? phrase('{fastest} is the fastest, {ratio}× as fast as {against}', win)
      : phrase('{fastest} is {ratio}× as fast as {against}', win),
    level.length > 0 ? phrase(', with no clear difference from {names}', { names: names(level) }) : undefined,
  ];
}

/** A few cores hide skew from the clock, but not from the row counts. */
function balance(variants: readonly Judged[]): Reason | undefined {
  const largest = ({ busiestStage }: Judged): number =>
    busiestStage?.reads === 'shuffle' ? busiestStage.largestRows : 0;
  const ranked = variants.filter(largest).sort((a, b) => largest(a) - largest(b));
  const [least, most] = [ranked[0], ranked[ranked.length - 1]];
  if (ranked.length < 2 || largest(most) < 2 * largest(least)) return undefined;
  return phrase(', but the largest reducer read {fewRows} in {least} and {manyRows} in {most}', {
    fewRows: counted(largest(least), 'row'),
    least: names([least]),
    manyRows: largest(most).toLocaleString('en'),
    most: names([most]),
  });
}

function names(variants: readonly Judged[]): Reason {
  const quoted = variants.map(({ name }) => `“${name}”`);
  return listOf(
    quoted.length > 3
      ? [...quoted.slice(0, 2), phrase('{count} others', { count: quoted.length - 2 })]
      : quoted,
    'ALL',
  );
}
