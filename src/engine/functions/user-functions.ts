// Calls of the functions that users write. Their source travels inside each task's SQL.
import { arrayOf, BOOLEAN, DOUBLE, STRING } from '../core/types';
import type { UserCall, UserFunction } from './kernels/protocol';
import { PYTHON_KERNEL } from './kernels/python-functions';
import { aggregate, allPresent, framesOf, tupleOf } from './aggregate/define';
import type { Argument, CallOptions, Environment, FunctionBinding, ScalarBinding } from './binding/binding';
import { arity, invalid, signature, type Call } from './binding/call';
import { struct, VOLATILE } from './binding/fragments';
import { constant, js, typed } from './binding/js-call';

export function bindUserFunction(
  definition: UserFunction,
  args: readonly Argument[],
  env: Environment,
  options: CallOptions,
): FunctionBinding {
  const { name, parameters, returns, deterministic } = definition;
  const call: Call = { name, args, types: args.map((arg) => arg.type), env, options };
  if (options.ignoreNulls || options.withinGroup)
    throw invalid(call, 'takes no IGNORE NULLS or WITHIN GROUP');
  const types = parameters
    ? signature(
        call,
        parameters.map(({ type }) => type),
      )
    : call.types;
  const self = constant({ definition, types } satisfies UserCall);
  if (definition.kind === 'scalar') {
    const volatile = deterministic ? [] : [typed(VOLATILE, DOUBLE)];
    const kernel = definition.code.kind === 'python' ? PYTHON_KERNEL : 'callUserFunction';
    return {
      kind: 'scalar',
      type: returns,
      inputTypes: types,
      nondeterministic: !deterministic,
      sql: (sqls) => js(kernel, returns, self, ...sqls.map((sql, i) => typed(sql, types[i])), ...volatile),
    };
  }
  arity(call, 1, Infinity);
  // DuckDB collects each group's rows, so that a buffer is serialized once for each task and not once for each row.
  const grouped = aggregate(
    returns,
    types,
    [
      {
        type: STRING,
        holdsRows: true,
        update: (sqls, over) =>
          js('reduceUserBuffer', STRING, self, typed(over(`list(${struct(sqls)})`), arrayOf(tupleOf(types)))),
        merge: (buffer, over) =>
          js(
            'mergeUserBuffers',
            STRING,
            self,
            typed(over(`list(${buffer})`, allPresent([buffer])), arrayOf(STRING)),
          ),
      },
    ],
    (buffer) => js('finishUserBuffer', returns, self, typed(buffer, STRING)),
  );
  return {
    ...grouped,
    sliding: (sqls, partition) =>
      js(
        'slideUserBuffer',
        arrayOf(returns),
        ...framesOf(partition),
        self,
        typed(partition.gather(struct(sqls)), arrayOf(tupleOf(types))),
      ),
  };
}

/** A call that compiles the function, and fails if that does. */
export function bindCheck(definition: UserFunction): ScalarBinding {
  return {
    type: BOOLEAN,
    inputTypes: [],
    nondeterministic: true,
    sql: () => js('checkUserFunction', BOOLEAN, constant(definition), typed(VOLATILE, DOUBLE)),
  };
}
