// A view's query is analysed afresh at each use, and then held to what it meant when the view was made, as in Spark.
import type { SettingKey } from '../../core/settings/settings';
import { typeName, type Field, type Schema } from '../../core/types';
import { ShufflebookError, type Position } from '../../core/errors';
import { reason, inContext, type Reason } from '../../core/reason';
import type * as Ast from '../../contract/ast';
import { cast } from '../plan/build';
import { named, passOn, type Named } from '../../contract/plan/expression';
import { childrenOf, nodesOf, outputOf, project } from '../plan/plan-tree';
import { canCast, canUpCast } from '../../functions/binding/coercion';
import { environmentSettings } from '../../functions/binding/environment';
import {
  analysisError,
  sameName,
  type Analysed,
  type Context,
  type StatementContext,
  type View,
  type ViewBinding,
} from './context';
import { analyseQuery } from './queries';

const TIME_ZONE = 'spark.sql.session.timeZone';
const ANSI = 'spark.sql.ansi.enabled';

/** Every setting that the analyser reads. */
const CAPTURED_SETTINGS: readonly SettingKey[] = [
  TIME_ZONE,
  ANSI,
  'spark.sql.mapKeyDedupPolicy',
  'spark.sql.groupByAliases',
  'spark.sql.groupByOrdinal',
  'spark.sql.orderByOrdinal',
  'spark.sql.legacy.allowStarWithSingleTableIdentifierInCount',
  'spark.sql.legacy.parser.havingWithoutGroupByAsWhere',
  'spark.sql.legacy.setopsPrecedence.enabled',
];

export function viewBinding(output: Schema, { settings, names }: StatementContext): ViewBinding {
  return {
    output,
    database: names.database,
    settings: Object.fromEntries(CAPTURED_SETTINGS.map((key) => [key, String(settings.get(key))])),
  };
}

export function analyseView(
  view: View,
  path: readonly string[],
  position: Position,
  context: Context,
): Analysed {
  const [name, key] = [path[path.length - 1], path.join('.').toLowerCase()];
  if (context.views.includes(key))
    throw analysisError(position, reason('RECURSIVE_VIEW', 'The view `{name}` refers to itself.', { name }));
  try {
    const inside = contextInside(view, { ...context, views: [...context.views, key] });
    const analysed = analyseQuery(view.query, inside);
    const output = view.binding?.output ?? (view.temporary ? undefined : presumedOutput(view, analysed));
    return output ? conformed(analysed, output, view, inside) : analysed;
  } catch (error) {
    if (!(error instanceof ShufflebookError) || error.kind !== 'analysis') throw error;
    throw analysisError(position, inContext(error.reason, 'In the view `{view}`: {cause}', { view: name }));
  }
}

function contextInside({ binding, temporary, temporaryViews }: View, outside: Context): Context {
  const settings = outside.settings.copy();
  // A view that was stored without its ANSI mode was made when that could only be on.
  const captured = { ...((binding || !temporary) && { [ANSI]: 'true' }), ...binding?.settings };
  for (const [key, text] of Object.entries(captured)) settings.set(key, text);
  const own = environmentSettings(settings);
  const variant = JSON.stringify(own);
  const env =
    variant === JSON.stringify(environmentSettings(outside.settings))
      ? outside.env
      : { ...outside.env, ...own, variant };
  return {
    ...outside,
    settings,
    env,
    temporaryViews,
    viewDatabase: binding?.database,
    ctes: [],
    correlation: undefined,
    parameters: {},
    seeds: new Map(),
  };
}

/**
 * For a stored view that has only its own names for its columns. Those are the query's too, unless CREATE VIEW listed
 * others. Without a `*`, the text fixes the positions anyway.
 */
export function presumedOutput({ query, columns }: View, { plan, names }: Analysed): Schema | undefined {
  const fields = outputOf(plan).map(({ type }, i): Field => ({ name: names[i], type }));
  const byName = columns.flatMap((column) => fields.filter(({ name }) => sameName(name, column)));
  const complete = columns.every((column) => byName.some(({ name }) => sameName(name, column)));
  if (hasStar(query.body) && complete && byName.length === columns.length) return byName;
  return fields.length === columns.length ? fields : undefined;
}

function hasStar(body: Ast.QueryBody): boolean {
  if (body.kind === 'select') return body.items.some(({ expression }) => expression.kind === 'star');
  return hasStar(body.kind === 'nested' ? body.query.body : body.inputs[0]);
}

/** The names, but those made from expressions as they were when the view was stored, if they are written otherwise now. */
function renamed({ plan, names }: Analysed, wanted: Schema): readonly string[] {
  const stored = wanted.map(({ name }) => name);
  const ofTables = nodesOf(plan)
    .filter((node) => childrenOf(node).length === 0)
    .flatMap(outputOf)
    .map(({ name }) => name);
  const strays = (some: readonly string[], others: readonly string[]): string[] =>
    some.filter((name) => !others.some((other) => sameName(other, name)));
  const now = strays(names, [...stored, ...ofTables]).filter((name) => /\W/.test(name));
  const before = strays(stored, names);
  return now.length === before.length ? names.map((name) => before[now.indexOf(name)] ?? name) : names;
}

/** Picks the wanted columns by name. Columns that share a name go by their order among themselves. */
function conformed(
  { plan, names: given }: Analysed,
  wanted: Schema,
  { query, temporary }: View,
  { env }: Context,
): Analysed {
  const output = outputOf(plan);
  // The name that an expression without an alias gets may change, but the text fixes its position.
  const names = hasStar(query.body)
    ? renamed({ plan, names: given }, wanted)
    : wanted.map(({ name }) => name);
  const fail = (change: Reason): ShufflebookError =>
    new ShufflebookError(
      'analysis',
      reason(
        'INCOMPATIBLE_VIEW_SCHEMA_CHANGE',
        '{change} Make the view again with CREATE OR REPLACE{temporary} VIEW.',
        { change, temporary: temporary ? ' TEMPORARY' : '' },
      ),
    );
  const columns = wanted.map((field): Named => {
    const namesakes = wanted.filter(({ name }) => sameName(name, field.name));
    const found = output.filter((_, i) => sameName(names[i], field.name));
    if (found.length === 0)
      throw fail(
        reason('VIEW_COLUMN_MISSING', 'Its query no longer has a column `{name}`.', { name: field.name }),
      );
    if (found.length !== namesakes.length)
      throw fail(
        reason(
          'VIEW_COLUMN_AMBIGUOUS',
          'Its query now has {foundCount} column(s) named `{name}`, not {namesakeCount}.',
          { foundCount: found.length, name: field.name, namesakeCount: namesakes.length },
        ),
      );
    const column = found[namesakes.indexOf(field)];
    if (typeName(column.type) === typeName(field.type)) return passOn(column);
    if (!(temporary ? canUpCast : canCast)(column.type, field.type))
      throw fail(
        reason('VIEW_COLUMN_TYPE_CHANGED', '`{name}` was of type {fieldType}, and is now {columnType}.', {
          name: field.name,
          fieldType: typeName(field.type),
          columnType: typeName(column.type),
        }),
      );
    return named(field.name, cast(column, field.type, env, 'ansi'));
  });
  const unchanged =
    columns.length === output.length && columns.every(({ attribute }, i) => attribute === output[i]);
  return { plan: unchanged ? plan : project(plan, columns), names: wanted.map(({ name }) => name) };
}
