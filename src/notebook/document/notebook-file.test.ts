import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MODULES } from '../../modules';
import { parseNotebook, serializeNotebook } from './notebook-file';

const HEAD = '---\nshufflebook: 1\n---\n\n';

test.each(readdirSync('static-data/notebooks'))('%s is written back byte for byte', (name) => {
  const text = readFileSync(`static-data/notebooks/${name}`, 'utf8');
  expect(serializeNotebook(parseNotebook(text, MODULES))).toBe(text);
});

test('spaces may follow the lines of the front matter', () => {
  expect(parseNotebook('--- \nshufflebook: 1\t\n---  \n\nText\n', []).cells).toEqual([
    { kind: 'markdown', source: 'Text' },
  ]);
});

test('only fences with a cell attribute run', () => {
  const prose = '# Title\n\n```sql\nSELECT 1\n```\n\n[link]: #a';
  const text = `\uFEFF${HEAD}${prose}\n\n\`\`\`sql cell=a\nSELECT 2\n\`\`\`\n`.replaceAll('\n', '\r\n');
  expect(parseNotebook(text, MODULES).cells).toEqual([
    { kind: 'markdown', source: prose },
    { kind: 'sql', id: 'a', source: 'SELECT 2' },
  ]);
});

test('any SQL survives a round trip', () => {
  const piece = fc.constantFrom('```', '````sql cell=x', '~~~', '\n', '\t', '  ', '---', 'SELECT `a`', '火');
  const source = fc.array(piece).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(fc.array(source), (sources) => {
      const cells = sources.flatMap((text, i) => [
        { kind: 'markdown' as const, source: `Step ${i}` },
        { kind: 'sql' as const, id: `c${i}`, source: text },
      ]);
      expect(parseNotebook(serializeNotebook({ cells }), MODULES)).toEqual({ cells });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('no prose can swallow a cell or become one', () => {
  const piece = fc.constantFrom(
    '```',
    '```sql cell=x',
    '~~~',
    '\n',
    '\n\n',
    '<!--',
    '<!-- cell -->',
    '<pre>',
    '- a',
    'b',
  );
  const prose = fc.array(piece).map((pieces) => `a${pieces.join('')}`.trimEnd());
  fc.assert(
    fc.property(prose, prose, (first, second) => {
      const cells = [
        { kind: 'markdown' as const, source: first },
        { kind: 'markdown' as const, source: second },
        { kind: 'sql' as const, id: 'q', source: 'SELECT 1', name: 'one', fails: true as const },
      ];
      expect(parseNotebook(serializeNotebook({ cells }), MODULES)).toEqual({ cells });
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a heading starts a prose cell', () => {
  const { cells } = parseNotebook(`${HEAD}# A\n\na\n\n### B\n\n## C\n`, MODULES);
  expect(cells.map(({ source }) => source)).toEqual(['# A\n\na\n\n### B', '## C']);
});

test.each([
  [`${HEAD}\`\`\`sql cell=a\nSELECT 1\n`, /line 5: .*no closing fence/],
  ['# No front matter', /line 1: a notebook starts with/],
  ['---\nshufflebook: 3\nlater: yes\n---\n', /format 3.*newer Shufflebook/],
  [`${HEAD}text\n\n\`\`\`scala cell=a\n\`\`\``, /line 7: "scala" is not a kind of cell/],
  [`${HEAD}\`\`\`sql cell=a\n\`\`\`\n\n\`\`\`sql cell=a\n\`\`\``, /line 8: two cells are named "a"/],
  [`${HEAD}\`\`\`sql cell=a name=1x\n\`\`\``, /"1x" cannot name a result/],
  [`${HEAD}\`\`\`chart cell=a\n{"mark": "pie"}\n\`\`\``, /line 6: "mark" of a chart/],
  [
    `${HEAD}\`\`\`input cell=a\n{"type": "toggle", "label": "", "value": true}\n\`\`\``,
    /needs a "variable" or a "setting"/,
  ],
  [`${HEAD}\`\`\`sql cell=A/b\n\`\`\``, /"A\/b" cannot name a cell/],
  [`${HEAD}\`\`\`task cell=a module=x\n{}\n\`\`\``, /needs module=sessions/],
  [`${HEAD}\`\`\`task cell=a module=sessions\n[]\n\`\`\``, /line 6: .*JSON object/],
])('refuses %j', (text, message) => {
  expect(() => parseNotebook(text, MODULES)).toThrow(message);
});
