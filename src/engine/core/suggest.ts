import { closest } from 'fastest-levenshtein';

/** A sentence naming the candidate nearest to a misspelt name, with a leading space. Empty without candidates. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const byLowerCase = new Map([...candidates].map((candidate) => [candidate.toLowerCase(), candidate]));
  if (byLowerCase.size === 0) return '';
  return ` Did you mean \`${byLowerCase.get(closest(name.toLowerCase(), [...byLowerCase.keys()]))}\`?`;
}
