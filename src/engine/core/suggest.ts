import { closest } from 'fastest-levenshtein';
import { phrase } from './phrase';
import type { Reason } from './reason';

/** The candidate with the least edit distance from a misspelt name, ignoring case. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const byLowerCase = new Map([...candidates].map((candidate) => [candidate.toLowerCase(), candidate]));
  return byLowerCase.get(closest(name.toLowerCase(), [...byLowerCase.keys()]));
}

/** A sentence naming the nearest candidate, with a leading space. Empty without candidates. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? '' : ` Did you mean \`${nearest}\`?`;
}

/** As `didYouMean`, for a text that the page translates. */
export function suggestion(name: string, candidates: Iterable<string>): Reason | '' {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? '' : phrase(' Did you mean `{nearest}`?', { nearest });
}
