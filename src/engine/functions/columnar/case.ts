// CASE. If its results are literals and its tests all ask about one column, one pass over that column answers them all.
import type { DataType, Value } from '../../core/types';
import { isIntegral } from '../../core/type-classes';
import { kernel, type ColumnarExpr } from './expression';
import type { ScalarForm } from './forms';

export const asCase: ScalarForm = (args, type) => asLookup(args, type) ?? kernel('case', type, ...args);

const asLookup: ScalarForm = (args, type) => {
  const isTest = (i: number): boolean => i % 2 === 0 && i < args.length - 1;
  const tests = args.filter((_, i) => isTest(i));
  const results = args.flatMap((arg, i) => (!isTest(i) && arg.kind === 'literal' ? [arg.value] : []));
  if (tests.length + results.length < args.length) return undefined;
  return asSwitch(tests, [...results, null], type) ?? asLikeSwitch(tests, [...results, null], type);
};

/** As in `CASE status WHEN 200 THEN 'ok' WHEN 404 THEN 'missing' END`. */
function asSwitch(
  tests: readonly ColumnarExpr[],
  results: readonly Value[],
  type: DataType,
): ColumnarExpr | undefined {
  const equals = tests.flatMap((test) => (test.kind === 'between' && test.low === test.high ? test : []));
  const value = equals.length === tests.length ? oneColumn(equals) : undefined;
  if (!value || !isIntegral(value.type)) return undefined;
  const keys = equals.map(({ low }) => (value.type.kind === 'bigint' ? BigInt(low) : low));
  return { kind: 'switch', type, value, keys, results };
}

/** As in `CASE WHEN url LIKE '/cart%' THEN 'cart' WHEN url NOT LIKE '%.html' THEN 'asset' END`. */
function asLikeSwitch(
  tests: readonly ColumnarExpr[],
  results: readonly Value[],
  type: DataType,
): ColumnarExpr | undefined {
  const likes = tests.flatMap((test) => {
    const plain = test.kind === 'call' && test.name === 'not' ? test.args[0] : test;
    return plain.kind === 'like' ? { ...plain, negated: plain !== test } : [];
  });
  const value = likes.length === tests.length ? oneColumn(likes) : undefined;
  if (!value) return undefined;
  return {
    kind: 'like-switch',
    type,
    value,
    tests: likes.map(({ parts, negated }) => ({ parts, negated })),
    results,
  };
}

function oneColumn(tests: readonly { readonly value: ColumnarExpr }[]): ColumnarExpr | undefined {
  const [{ value: first }] = tests;
  const same = tests.every(
    ({ value }) => value.kind === 'column' && first.kind === 'column' && value.index === first.index,
  );
  return same ? first : undefined;
}
