// Finding a column by the DataFrame that it was taken from, as in `orders.id`.
import { reason } from '../../core/reason';
import { NOWHERE, type Frame } from '../../contract/frames';
import type { Expr } from '../../contract/plan/expression';
import { distinct } from '../plan/expression-tree';
import { analysisError, sameName, type Context, type Origin, type ScopeColumn } from './context';
import type { NameSyntax } from './correlation';
import { analyseFrame } from './frames';

interface Wanted {
  readonly frame: Frame;
  readonly ordinal?: number;
}

/** How many DataFrames lie between a column and the wanted one, or -1 if it is not from there. */
function distance({ origin }: ScopeColumn, name: string, { frame, ordinal }: Wanted): number {
  let steps = 0;
  for (let at = origin; at; at = at.from, steps++) {
    if (at.frame !== frame) continue;
    return (ordinal === undefined ? sameName(at.name, name) : at.ordinal === ordinal) ? steps : -1;
  }
  return -1;
}

/** In a join of a DataFrame with one made from it, both sides have its columns. The nearer side is meant. */
function nearest(columns: readonly ScopeColumn[], name: string, wanted: Wanted): Expr | undefined {
  const distances = columns.map((column) => distance(column, name, wanted));
  const least = Math.min(...distances.filter((steps) => steps >= 0));
  const found = distinct(columns.filter((_, i) => distances[i] === least).map(({ expr }) => expr));
  if (found.length < 2) return found[0];
  throw analysisError(
    NOWHERE,
    reason(
      'AMBIGUOUS_COLUMN_REFERENCE',
      '`{name}` is ambiguous: two columns here come from it. In a self join, name the sides with alias("a"), and write col("a.{name}").',
      { name },
    ),
  );
}

function originsOf(frame: Frame, context: Context): Origin[] {
  const apart = { ...context, correlation: undefined, work: { expressions: 0, relations: 0 } };
  return analyseFrame(frame, apart).columns.flatMap(({ origin, hidden }) => (hidden ? [] : (origin ?? [])));
}

export function findOfFrame(
  columns: readonly ScopeColumn[],
  { parts: [name] }: NameSyntax,
  wanted: Wanted,
  context: Context,
): Expr | undefined {
  const found = nearest(columns, name, wanted);
  if (found || !columns.some((column) => column.origin && sameName(column.name, name))) return found;
  // A DataFrame that only passed the column on shares it with those that it was made from.
  const own = originsOf(wanted.frame, context).find((origin) => sameName(origin.name, name));
  for (let at = own?.from; at; at = at.from) {
    const shared = nearest(columns, name, at);
    if (shared) return shared;
  }
  return undefined;
}

export function columnsOfFrame(
  columns: readonly ScopeColumn[],
  frame: Frame,
  context: Context,
): ScopeColumn[] {
  return originsOf(frame, context).map((origin) => {
    const expr = nearest(columns, origin.name, origin);
    if (expr) return { name: origin.name, expr };
    throw analysisError(
      NOWHERE,
      reason('UNRESOLVED_COLUMN', 'There is no column `{name}`.{suggestion}', {
        name: origin.name,
        suggestion: '',
      }),
    );
  });
}
