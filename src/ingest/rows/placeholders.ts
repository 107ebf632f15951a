// What exports write where there is no value. Spellings are exact, since Nan and Na are also names.
import { spells } from '../text/cells';

const ANY = 'NA|N/A|n/a|#N/A|<NA>|NaN|nan|None|none|NONE|Null|nil|undefined|(not set)|(none)|(null)|-|--';
const VISITOR = '-1|-1.0|unknown|Unknown|UNKNOWN|anonymous|Anonymous|00000000-0000-0000-0000-000000000000';

/** `visitor` is for the ids of users and sessions, where one shared id would make many people one. */
export const PLACEHOLDERS = { value: ANY.split('|'), visitor: `${ANY}|${VISITOR}`.split('|') } as const;

export type PlaceholderSet = keyof typeof PLACEHOLDERS;

export type PlaceholderTest = (bytes: Uint8Array, start: number, end: number) => boolean;

function testFor(words: readonly string[]): PlaceholderTest {
  // For each first byte, a bit for each length. It rules out nearly every cell at once.
  const lengths = new Int32Array(256);
  for (const word of words) lengths[word.charCodeAt(0)] |= 1 << (word.length & 31);
  const spellsAny: PlaceholderTest = (bytes, start, end) =>
    words.some((word) => spells(bytes, start, end, word));
  return (bytes, start, end) =>
    (lengths[bytes[start]] & (1 << ((end - start) & 31))) !== 0 && spellsAny(bytes, start, end);
}

export const IS_PLACEHOLDER: Readonly<Record<PlaceholderSet, PlaceholderTest>> = {
  value: testFor(PLACEHOLDERS.value),
  visitor: testFor(PLACEHOLDERS.visitor),
};
