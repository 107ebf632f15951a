import { expect, test } from 'vitest';
import { cutIntoPieces, linesOf } from './lines';

test('pieces hold whole lines, and know their numbers', async () => {
  const lines = Array.from({ length: 5000 }, (_, i) => `${i} ${'北'.repeat(300)}`);
  const pieces = await cutIntoPieces('log', new Blob([lines.join('\n')]));
  expect(pieces).toHaveLength(3);
  expect((await Promise.all(pieces.map(linesOf))).flat()).toEqual(lines);
  for (const piece of pieces) expect((await linesOf(piece))[0]).toBe(lines[piece.after]);
});

test('an endless line is refused', async () => {
  await expect(cutIntoPieces('log', new Blob(['a\n', 'b'.repeat(3e6)]))).rejects.toThrow('log, line 2');
});
