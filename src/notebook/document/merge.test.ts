import { expect, test } from 'vitest';
import { mergeCells } from './merge';

const sql = (id, source = id) => ({ kind: 'sql', id, source });
const text = (source) => ({ kind: 'markdown', source });
const knob = (fields) => ({
  kind: 'input',
  id: 'n',
  source: JSON.stringify({
    type: 'slider',
    label: 'N',
    variable: 'n',
    min: 0,
    max: 9,
    step: 1,
    value: 1,
    ...fields,
  }),
});
const [a, b, c] = ['a', 'b', 'c'].map((id) => sql(id));

test('without changes of mine it gives theirs', () => {
  const theirs = [text('x'), b, text('x'), sql('a', 'edited')];
  expect(mergeCells([text('x'), a, b, c], [text('x'), a, b, c], theirs)).toEqual(theirs);
});

test('additions, deletions and moves of both sides are made', () => {
  expect(mergeCells([a, b, c], [b, text('new'), a], [a, b, c, sql('d')])).toEqual([
    b,
    text('new'),
    a,
    sql('d'),
  ]);
});

test('a form is merged field by field, unless that makes it invalid', () => {
  const merged = (theirs) =>
    mergeCells([knob()], [knob({ value: 8 })], [knob(theirs)]).map(({ source }) => JSON.parse(source));
  expect(merged({ label: 'Theirs', value: 2 })).toMatchObject([{ label: 'Theirs', value: 8 }]);
  expect(merged({ max: 3 })).toMatchObject([{ max: 3, value: 1 }]);
});

test('code that both changed is kept twice, and an edit outlasts a deletion', () => {
  expect(mergeCells([a, b], [sql('a', 'mine')], [sql('a', 'theirs'), sql('b', 'edited')])).toEqual([
    sql('a', 'theirs'),
    sql('a-2', 'mine'),
    sql('b', 'edited'),
  ]);
});
