import { expect, test } from 'vitest';
import { RecordScanner } from '../text/records';
import { countDuplicates, Digests } from './digests';

function digestsOf(lines) {
  const bytes = new TextEncoder().encode(lines.join('\n'));
  const scanner = new RecordScanner(bytes, { delimiter: ',', brackets: false }, true);
  const digests = new Digests([]);
  while (scanner.next()) digests.add(scanner, scanner.count);
  return digests.finish();
}

test('counts the records that repeat one of any piece', () => {
  const lines = Array.from(
    { length: 60_000 },
    (_, i) => `${(i * i) % 977},session${(i * 7919) % 53},${i % 3}`,
  );
  const pieces = [lines.slice(0, 1), [], lines.slice(1, 25_000), lines.slice(25_000), lines.slice(500, 900)];
  expect(countDuplicates(pieces.map(digestsOf))).toBe(pieces.flat().length - new Set(lines).size);
});

test('goes by fields, however they are quoted or padded', () => {
  expect(countDuplicates([digestsOf(['abcd,e', 'abc,de', 'abcde,', ',abcde', '"abcd,e",'])])).toBe(0);
  expect(countDuplicates([digestsOf(['abcd,e', '"abcd", e', 'abcd,e'])])).toBe(2);
});
