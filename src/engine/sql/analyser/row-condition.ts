// Checks a condition on one row at a time, given by itself and not in a query.
import type { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { Settings } from '../../core/settings/settings';
import type { Schema } from '../../core/types';
import type * as Ast from '../../contract/ast';
import { newAttribute } from '../../contract/plan/expression';
import { isAggregateName } from '../../functions';
import { parseDataType } from '../parser/data-types';
import { partsOf, referencesOf } from '../plan/expression-tree';
import { analysisError, sameName, type Context } from './context';
import { forbid, resolveCondition, ROW_BY_ROW } from './expressions';
import { rootContext } from './queries';

const PLACE = 'a condition on single rows';

/** Throws unless it is a deterministic BOOLEAN of these columns and the built-in functions. Gives the columns that it reads. */
export function checkRowCondition(syntax: Ast.Expression, schema: Schema): string[] {
  for (const part of syntaxParts(syntax)) refuse(part, schema);
  const columns = schema.map(({ name, type }) => ({ name, expr: newAttribute(name, type) }));
  const condition = resolveCondition(syntax, { context: emptyContext(), columns }, 'It');
  forbid(condition, ROW_BY_ROW, syntax, PLACE);
  const varying = partsOf('call', [condition]).find(({ binding }) => binding.nondeterministic);
  if (varying) throw misplaced(syntax, `${varying.name}(), which is not deterministic,`);
  return referencesOf([condition]).map(({ name }) => name);
}

function refuse(part: Ast.Expression, schema: Schema): void {
  if ('query' in part) throw misplaced(part, 'A subquery');
  if (part.kind === 'star') throw misplaced(part, '`*`');
  if (part.kind === 'call' && part.over) throw misplaced(part, 'A window function');
  if (part.kind === 'call' && isAggregateName(part.name)) throw misplaced(part, 'An aggregate function');
  if (part.kind !== 'name' || part.parts.length === 1) return;
  const has = (name: string): boolean => schema.some((field) => sameName(field.name, name));
  const name = part.parts.join('.');
  if (has(name) && !has(part.parts[0])) {
    throw analysisError(
      part.position,
      reason('UNRESOLVED_COLUMN', "A column's name with a dot in it needs backticks: `{name}`.", { name }),
    );
  }
}

function misplaced({ position }: Ast.Source, kindName: string): ShufflebookError {
  return analysisError(
    position,
    reason('MISPLACED_EXPRESSION', '{kindName} cannot be used in {place}.', { kindName, place: PLACE }),
  );
}

/** The expression and those inside it, outermost first. */
function syntaxParts(syntax: Ast.Expression): Ast.Expression[] {
  const parts = [syntax];
  // An array's loop also visits what is added on the way.
  for (const part of parts) for (const child of childrenOf(part)) parts.push(child);
  return parts;
}

function childrenOf(syntax: Ast.Expression): readonly Ast.Expression[] {
  switch (syntax.kind) {
    case 'call':
      return syntax.args;
    case 'field':
      return [syntax.base];
    case 'cast':
      return [syntax.child];
    case 'lambda':
      return [syntax.body];
    case 'row':
      return syntax.items.map(({ expression }) => expression);
    default:
      return [];
  }
}

/** No tables, variables or users' functions. Types depend on neither the time nor the zone. */
function emptyContext(): Context {
  return rootContext({
    names: {
      database: 'default',
      relation: () => undefined,
      relationNames: () => [],
      userFunction: () => undefined,
      userFunctionNames: () => [],
    },
    settings: new Settings({}),
    env: { timeZone: 'UTC', ansi: true, now: 0n, nextSeed: () => 0n, parseDataType },
    leafParallelism: 1,
    parameters: {},
    warnings: new Set(),
  });
}
