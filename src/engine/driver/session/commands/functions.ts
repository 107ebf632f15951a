// The functions that a session's user has written.
import { BOOLEAN } from '../../../core/types';
import { placed, ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import type { UserFunction } from '../../../functions/kernels/protocol';
import { didYouMean } from '../../../core/suggest';
import { analysisError } from '../../../sql/analyser/context';
import type { IfExists, Statement } from '../../../contract/ast';
import { functionNames } from '../../../functions';
import { bindCheck } from '../../../functions/user-functions';
import { parseDataType } from '../../../sql/parser/data-types';
import { named } from '../../../contract/plan/expression';
import { oneRow, project } from '../../../sql/plan/plan-tree';
import type { FunctionSource } from '../../../contract/query';
import type { ActiveStatement } from '../state/statement';

/** The parser or the planner gives these a meaning, though they are not listed as functions. */
const RESERVED = ['case', 'cast', 'try_cast', 'getfield', 'grouping', 'grouping_id', 'identifier'];

async function define(
  definition: UserFunction,
  ifExists: IfExists,
  statement: ActiveStatement,
): Promise<void> {
  const { name } = definition;
  const { functions, caches } = statement.session;
  const refuse = (problem: string): ShufflebookError =>
    new ShufflebookError(
      'analysis',
      reason('INVALID_FUNCTION_DEFINITION', '`{name}` {problem}.', { name, problem }),
    );
  if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name)) throw refuse('cannot name a function. Use letters, digits and _');
  if (RESERVED.includes(name) || functionNames().includes(name))
    throw refuse('is a built-in function. Choose another name');
  if (definition.kind === 'aggregate' && definition.parameters?.length === 0)
    throw refuse('is an aggregate function, so it needs an argument');
  if (functions.has(name) && ifExists === 'ignore') return;
  if (functions.has(name) && ifExists === 'error')
    throw refuse('is a function already. Use CREATE OR REPLACE');
  const binding = bindCheck(definition);
  if (definition.code.kind !== 'python')
    await statement.run.collect(
      project(oneRow(), [named('compiled', { kind: 'call', name, args: [], type: BOOLEAN, binding })]),
    );
  if (functions.has(name)) caches.invalidate();
  functions.set(name, definition);
}

export async function createFunction(
  { definition, ifExists, position }: Statement & { kind: 'create-function' },
  statement: ActiveStatement,
): Promise<void> {
  try {
    await define(definition, ifExists, statement);
  } catch (error) {
    throw error instanceof ShufflebookError && error.kind !== 'cancelled' ? placed(error, position) : error;
  }
}

export function registerFunction(source: FunctionSource, statement: ActiveStatement): Promise<void> {
  const { name, kind, returns, deterministic, sources } = source;
  const code = { kind: 'sources', sources } as const;
  return define(
    { name: name.toLowerCase(), kind, returns: parseDataType(returns), deterministic, code },
    'replace',
    statement,
  );
}

export function dropFunction(
  { name, ifExists, position }: Statement & { kind: 'drop-function' },
  { session: { functions, caches } }: ActiveStatement,
): void {
  if (functions.delete(name)) caches.invalidate();
  else if (!ifExists)
    throw analysisError(
      position,
      reason('ROUTINE_NOT_FOUND', 'There is no temporary function `{name}`.{suggestion}', {
        name,
        suggestion: didYouMean(name, functions.keys()),
      }),
    );
}
