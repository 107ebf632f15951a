// `window` and `session_window`. As in Spark, the call becomes a column of the input, which has the function's name.
import { reason } from '../../core/reason';
import { structOf, TIMESTAMP } from '../../core/types';
import type * as Ast from '../../contract/ast';
import { named, newAttribute, type Attribute, type Expr } from '../../contract/plan/expression';
import type { Plan } from '../../contract/plan/nodes';
import { callIn, cast } from '../plan/build';
import { keyOf } from '../plan/expression-tree';
import { extend } from '../plan/plan-tree';
import type { Grouped } from './aggregation';
import { analysisError, at, sameName, type ScopeColumn } from './context';
import { forbid, resolve, ROW_BY_ROW, type Scope } from './expressions';
import { replaceSyntax } from './syntax-tree';
import { withFixedWindows, withSessions } from './time-window-plans';

/** The column is hidden, and so found only with this. */
const QUALIFIER = '__time_window';

export interface TimeWindow {
  /** The window's column, if there is a call. */
  readonly columns: readonly ScopeColumn[];
  /** Makes the calls, and the function's name, read that column. */
  rewrite(syntax: Ast.Expression): Ast.Expression;
  /** Adds the column. Sessions are merged among the rows that have the same other keys. */
  attach(rows: Plan, grouped: Grouped): Plan;
}

const NONE: TimeWindow = { columns: [], rewrite: (syntax) => syntax, attach: (rows) => rows };

function isWindowCall(syntax: Ast.Expression): syntax is Ast.Call {
  return syntax.kind === 'call' && ['window', 'session_window'].includes(syntax.name) && !syntax.userFunction;
}

export function withTimeWindow(syntaxes: readonly Ast.Expression[], scope: Scope): TimeWindow {
  const calls: Ast.Call[] = [];
  for (const syntax of syntaxes)
    replaceSyntax(syntax, (part) => (isWindowCall(part) ? (calls.push(part), part) : undefined));
  if (calls.length === 0) return NONE;
  const [first] = calls;
  const { name, position } = first;
  const resolved = calls.map((call) => argumentsOf(call, scope));
  const keys = resolved.map((args, i) => `${calls[i].name}(${args.map(keyOf)})`);
  const other = calls.find((_, i) => keys[i] !== keys[0]);
  if (other)
    throw analysisError(
      other.position,
      reason(
        'MULTIPLE_TIME_WINDOWS',
        'One SELECT can have only one time window, but this has `{first}` too.',
        {
          first: first.text,
        },
      ),
    );
  const [given, ...durations] = resolved[0];
  const time = named(
    '_time',
    at(position, () => timeOf(given, first, scope)),
  );
  const column: Attribute = newAttribute(
    name,
    structOf(['start', 'end'].map((field) => ({ name: field, type: time.expr.type }))),
  );
  const shadowed = scope.columns.some((input) => sameName(input.name, name) || input.qualifier === name);
  return {
    columns: [{ name, qualifier: QUALIFIER, hidden: true, expr: column }],
    rewrite: (syntax) =>
      replaceSyntax(syntax, (part) => {
        if (isWindowCall(part))
          return { position: part.position, text: part.text, kind: 'name', parts: [QUALIFIER, name] };
        const namesIt = part.kind === 'name' && !part.of && !shadowed && sameName(part.parts[0], name);
        return namesIt ? { ...part, parts: [QUALIFIER, ...part.parts] } : undefined;
      }),
    attach: (rows, grouped) =>
      at(position, () =>
        name === 'window'
          ? withFixedWindows(extend(rows, [time]), time.attribute, durations, column)
          : withSessions(extend(rows, [time]), time.attribute, durations[0], column, grouped, scope.context),
      ),
  };
}

function argumentsOf(call: Ast.Call, scope: Scope): Expr[] {
  const { name, args, position } = call;
  const isSession = name === 'session_window';
  if (args.length < 2 || args.length > (isSession ? 2 : 4) || call.over || call.distinct || call.filter)
    throw analysisError(
      position,
      reason('WRONG_NUM_ARGS', '{name} takes a time and {others}, and no other clause.', {
        name,
        others: isSession ? 'a gap' : 'a size, then a slide and a start if wanted',
      }),
    );
  return args.map((arg) => forbid(resolve(arg, scope), ROW_BY_ROW, arg, name));
}

function timeOf(given: Expr, { name, position }: Ast.Call, { context: { env } }: Scope): Expr {
  if (given.type.kind === 'struct') return callIn(env, 'window_time', [given]);
  if (given.type.kind === 'timestamp_ntz') return given;
  if (['timestamp', 'date', 'string', 'void'].includes(given.type.kind)) return cast(given, TIMESTAMP, env);
  throw analysisError(
    position,
    reason('DATATYPE_MISMATCH', '{name} needs a timestamp first, not a value of type {kind}.', {
      name,
      kind: given.type.kind,
    }),
  );
}

/** WHERE comes before the window, and so cannot see it. */
export function selectWithTimeWindow(
  syntax: Ast.Select,
  organization: Ast.Organization,
  scope: Scope,
): { syntax: Ast.Select; organization: Ast.Organization; timed: TimeWindow } {
  const { items, groupBy, having } = syntax;
  const { orderBy, sortBy, distributeBy } = organization;
  const listed = [...items, ...orderBy, ...sortBy].map(({ expression }) => expression);
  const timed = withTimeWindow(
    [...(groupBy?.keys ?? []), ...listed, ...(having ? [having] : []), ...distributeBy],
    scope,
  );
  if (timed === NONE) return { syntax, organization, timed };
  const { rewrite } = timed;
  const within = <T extends { expression: Ast.Expression }>(item: T): T => ({
    ...item,
    expression: rewrite(item.expression),
  });
  return {
    timed,
    syntax: {
      ...syntax,
      items: items.map(within),
      groupBy: groupBy && { ...groupBy, keys: groupBy.keys.map(rewrite) },
      having: having && rewrite(having),
    },
    organization: {
      ...organization,
      orderBy: orderBy.map(within),
      sortBy: sortBy.map(within),
      distributeBy: distributeBy.map(rewrite),
    },
  };
}
