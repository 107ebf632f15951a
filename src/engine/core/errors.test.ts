import { expect, test } from 'vitest';
import { startTestEngine } from '../testing/engine';
import { errorData, errorFrom, ShufflebookError } from './errors';
import { inContext, reason, reasonText } from './reason';

const { rows } = await startTestEngine();

test('a parameter stays text, whatever it holds', () => {
  expect(reasonText(reason('A', '{a} and {b}', { a: '{b} $&', b: 2 }))).toBe('{b} $& and 2');
});

test('a cause keeps its code and field through more words, and through a thread', () => {
  const cause = reason('TOO_LOW', '{key} is below {least}.', { key: { field: 'startAge' }, least: 0 });
  const sent = new ShufflebookError('parameter', inContext(cause, 'Step 1: {cause}'), { line: 2, column: 3 });
  const error = errorFrom(structuredClone(errorData(sent)));
  expect([error.code, error.field, error.parameters.least]).toEqual(['TOO_LOW', 'startAge', 0]);
  expect(error.message).toBe('Line 2, column 3: Step 1: `startAge` is below 0.');
  expect(reasonText(error.reason, () => 'From age')).toBe('Step 1: From age is below 0.');
});

test.each([
  ['SELECT FROM FROM FROM', 'PARSE_SYNTAX_ERROR', {}],
  ['SELECT idd FROM range(1)', 'UNRESOLVED_COLUMN', { name: 'idd' }],
  ['SET spark.sql.shuffle.partitions = many', 'INVALID_CONF_VALUE', { text: 'many' }],
  ['SELECT 1 / id FROM range(1)', 'DIVIDE_BY_ZERO', {}],
  ['SELECT id + 9223372036854775807 FROM range(2)', 'ARITHMETIC_OVERFLOW', {}],
])('%s fails with the code %s', async (sql, code, parameters) => {
  const error = await rows(sql).catch((thrown) => thrown);
  expect({ code: error.code, parameters: error.parameters }).toMatchObject({ code, parameters });
});
