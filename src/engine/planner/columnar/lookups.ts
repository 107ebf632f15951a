// A CASE with literal results whose tests all ask about one column. One pass over that column then answers them all.
import type { Term } from '../../contract/steps';
import type { DataType, Value } from '../../core/types';
import { isIntegral } from '../../core/type-classes';

export function lookupTerm(args: readonly Term[], type: DataType): Term | undefined {
  const isTest = (i: number): boolean => i % 2 === 0 && i < args.length - 1;
  const tests = args.filter((_, i) => isTest(i));
  const results = args.flatMap((arg, i) => (!isTest(i) && arg.kind === 'literal' ? [arg.value] : []));
  if (tests.length + results.length < args.length) return undefined;
  return switchTerm(tests, [...results, null], type) ?? progressTerm(tests, [...results, null], type);
}

/** Each test is whether an integer equals a literal. */
function switchTerm(tests: readonly Term[], results: readonly Value[], type: DataType): Term | undefined {
  const equals = tests.flatMap((test) => (test.kind === 'between' && test.low === test.high ? test : []));
  const value = equals.length === tests.length ? oneColumn(equals) : undefined;
  if (!value || !isIntegral(value.type)) return undefined;
  const keys = equals.map(({ low }) => (value.type.kind === 'bigint' ? BigInt(low) : low));
  return { kind: 'switch', type, value, keys, results };
}

/** As in a funnel: the tests are NOT LIKE '%a%', NOT LIKE '%a%b%', and so on. */
function progressTerm(tests: readonly Term[], results: readonly Value[], type: DataType): Term | undefined {
  const likes = tests.flatMap((test) =>
    test.kind === 'call' && test.name === 'not' && test.args[0].kind === 'like' ? test.args[0] : [],
  );
  const value = likes.length === tests.length ? oneColumn(likes) : undefined;
  const letters = likes.at(-1)?.parts.join('') ?? '';
  const grows = likes.every(
    ({ parts }, i) => parts.join('%') === ['', ...letters.slice(0, i + 1), ''].join('%'),
  );
  return value && grows && letters.length === likes.length && /^\w+$/.test(letters)
    ? { kind: 'progress', type, value, letters, results }
    : undefined;
}

function oneColumn(tests: readonly { readonly value: Term }[]): Term | undefined {
  const [{ value: first }] = tests;
  const same = tests.every(
    ({ value }) => value.kind === 'column' && first.kind === 'column' && value.index === first.index,
  );
  return same ? first : undefined;
}
