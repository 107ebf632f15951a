import { expect, test } from 'vitest';
import { phrasesOf, rephrase, rewording } from './phrases';

const ENGLISH = `---
shufflebook: 1
---

# Skew

One key
is hot.

\`\`\`sql
SELECT 'Skew'
\`\`\`

</details>

\`\`\`input cell=run
{ "type": "select", "label": "Run", "variable": "run", "options": ["Plain", "Salted"], "value": "Plain" }
\`\`\`

\`\`\`question cell=predict
{ "ask": "Is \\"x\\" [hot]?", "options": ["Yes", "No"], "answer": 0, "why": "It is." }
\`\`\`

\`\`\`compare cell=race
--- variant js: Plain
figure('Calls', 1);
--- variant fix: Salted
SELECT 1 AS \`Rows\`
--- figures
SELECT 2 AS \`Rows\`
--- goal: Be quick
SELECT true
\`\`\`

The end.
`;
const OTHER = rephrase(ENGLISH, (phrase) => phrase.toUpperCase());

test('phrases are prose and labels, and never code or values', () => {
  expect(Object.fromEntries(phrasesOf(ENGLISH))).toEqual({
    'after ': ['# Skew', 'One key\nis hot.'],
    run: ['Run'],
    predict: ['Is "x" [hot]?', 'It is.', 'Yes', 'No'],
    race: ['Plain', 'Salted', 'Be quick', 'Calls', 'Rows'],
    'after race': ['The end.'],
  });
  expect(rephrase(ENGLISH, (phrase) => phrase)).toBe(ENGLISH);
});

test('edits stay, and the rest follows the language there and back', () => {
  const edit = (text, ending) =>
    text
      .replace('"value": "Plain"', '"value": "Salted"')
      .replace('SELECT 1', 'SELECT 7')
      .replace(/# skew/i, '$&\n\nMy $$& note.')
      .replace(ending, 'My own end.');
  const there = rewording(ENGLISH, OTHER)(edit(ENGLISH, 'The end.'));
  expect(there).toBe(edit(OTHER, 'THE END.'));
  expect(rewording(OTHER, ENGLISH)(there)).toBe(edit(ENGLISH, 'The end.'));
});

test("a variant keeps its name where the user's own has the translation", () => {
  const edited = ENGLISH.replace('--- figures', '--- variant: SALTED\nSELECT 3\n--- figures');
  const there = rewording(ENGLISH, OTHER)(edited);
  expect(phrasesOf(there).get('race').slice(0, 3)).toEqual(['PLAIN', 'Salted', 'SALTED']);
  expect(rewording(OTHER, ENGLISH)(there)).toBe(edited);
});

test('files with other code are not taken for translations', () => {
  expect(rewording(ENGLISH, OTHER.replace('SELECT 2', 'SELECT 3'))).toBeUndefined();
});
