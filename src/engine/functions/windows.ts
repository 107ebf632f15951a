import { DOUBLE, INT, type DataType } from '../core/types';
import type { FunctionBinding, WindowBinding } from './binding/binding';
import {
  arity,
  implicit,
  invalid,
  literal,
  type Call,
  type Definition,
  type Definitions,
} from './binding/call';
import { cast, firstPresent } from './binding/fragments';
import type { Rank } from './columnar/expression';

function window(
  type: DataType,
  inputTypes: readonly DataType[],
  usesFrame: boolean,
  render: (...args: string[]) => string,
  columnar?: WindowBinding['columnar'],
): { readonly kind: 'window' } & WindowBinding {
  return {
    kind: 'window',
    type,
    inputTypes,
    usesFrame,
    columnar,
    sql: (args, over) => cast(over(render(...args)), type),
  };
}

function ranking(type: DataType, name?: Rank): Definition {
  return (call) => {
    // Spark accepts the ordering's columns as arguments of a rank, and ignores them.
    arity(call, 0, call.name.endsWith('rank') ? Infinity : 0);
    return window(type, call.types, false, () => `${call.name}()`, name && (() => ({ kind: 'rank', name })));
  };
}

function nullTreatment(call: Call): string {
  return call.options.ignoreNulls ? ' IGNORE NULLS' : '';
}

function positive(call: Call, index: number): number {
  const value = literal(call, index, INT) as number | null;
  if (value !== null && value > 0) return value;
  throw invalid(call, `needs a number above 0 as argument ${index + 1}`);
}

function offset(call: Call, direction: 1 | -1): FunctionBinding {
  arity(call, 1, 3);
  const type = call.types[0].kind === 'void' ? (call.types[2] ?? call.types[0]) : call.types[0];
  const inputs = call.args.map((_, i) => implicit(call, i, i === 1 ? INT : type));
  const columnar: WindowBinding['columnar'] = ([value, distance, fallback]) => {
    const rows = !distance ? 1 : distance.kind === 'literal' ? distance.value : null;
    if (typeof rows !== 'number' || fallback) return undefined;
    if (call.options.ignoreNulls) return rows === 1 ? { kind: 'nearest', value, direction } : undefined;
    return { kind: 'shift', value, by: direction * rows };
  };
  if (call.options.ignoreNulls && direction > 0 && call.args.length === 1) {
    const ownFrame = 'ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING';
    return { ...window(type, inputs, false, firstPresent, columnar), ownFrame };
  }
  return window(
    type,
    inputs,
    false,
    (...args) => `${call.name}(${args.join(', ')}${nullTreatment(call)})`,
    columnar,
  );
}

export const WINDOWS: Definitions = {
  row_number: ranking(INT, 'row_number'),
  rank: ranking(INT, 'rank'),
  dense_rank: ranking(INT, 'dense_rank'),
  percent_rank: ranking(DOUBLE),
  cume_dist: ranking(DOUBLE),
  ntile: (call) => {
    arity(call, 0, 1);
    const buckets = call.args.length === 0 ? 1 : positive(call, 0);
    return window(INT, call.types, false, () => `ntile(${buckets})`);
  },
  lag: (call) => offset(call, -1),
  lead: (call) => offset(call, 1),
  nth_value: (call) => {
    arity(call, 2);
    const n = positive(call, 1);
    return window(call.types[0], call.types, true, (x) => `nth_value(${x}, ${n}${nullTreatment(call)})`);
  },
};
