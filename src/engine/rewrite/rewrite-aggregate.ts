// Rewrites that let each map task aggregate its own rows, so that a hot key's rows are never gathered.
import type { Call, Expression, Query, Select, Source, WindowSpec } from '../contract/ast';
import type { KeyRewrite } from '../diagnosis/rewrite';
import {
  broadcastHint,
  expressionsIn,
  freshName,
  hidingColumns,
  offsetOf,
  operand,
  queriesIn,
  readsColumns,
  selectsIn,
  type Edit,
} from './sql-source';

/** Aggregates whose value does not depend on the order of their rows. */
const ORDERLESS = new Set(
  `count count_if sum avg mean min max bool_and bool_or every any some bit_and bit_or bit_xor collect_set
   std stddev stddev_samp stddev_pop variance var_samp var_pop approx_count_distinct`.split(/\s+/),
);

function areKeys(expressions: readonly Expression[], { columns }: KeyRewrite): boolean {
  return (
    columns.length > 0 &&
    expressions.length === columns.length &&
    expressions.every((expression, i) => readsColumns(expression, columns[i]))
  );
}

/** One entry for each select with a window over these keys: its edits, or undefined if it cannot be rewritten. */
export function windowEdits(syntax: unknown, rewrite: KeyRewrite, text: string): (Edit[] | undefined)[] {
  const queries = queriesIn(syntax);
  return selectsIn(syntax).flatMap((select) => {
    const outer = queries.find(({ body }) => body === select)?.organization.windows;
    const windows = expressionsIn(select.items, 'call').flatMap((call) => {
      const { over } = call;
      const spec = over?.kind === 'named' ? (select.windows.get(over.name) ?? outer?.get(over.name)) : over;
      return spec?.kind === 'inline' && areKeys(spec.partitionBy, rewrite) ? { call, spec } : [];
    });
    return windows.length > 0 ? [joinedTotals(select, windows, text)] : [];
  });
}

interface WindowCall {
  readonly call: Call;
  readonly spec: WindowSpec & { kind: 'inline' };
}

function isTotal({ call, spec: { orderBy, frame } }: WindowCall): boolean {
  const whole = frame
    ? [frame.start, frame.end].every((bound) => bound.kind !== 'current' && !bound.offset)
    : orderBy.length === 0;
  return whole && ORDERLESS.has(call.name) && !call.distinct && !call.filter;
}

/** `sum(x) OVER (PARTITION BY k)` becomes a column of `SELECT k, sum(x) ... GROUP BY k`, which is broadcast. */
function joinedTotals(select: Select, windows: readonly WindowCall[], text: string): Edit[] | undefined {
  const { written, from, where, groupBy, having } = select;
  const keys = windows[0].spec.partitionBy.map(operand);
  const alike = windows.every(({ spec }) => spec.partitionBy.map(operand).join() === keys.join());
  // No join may follow these.
  const closed = from?.kind === 'lateral-view' || from?.kind === 'pivot' || from?.kind === 'unpivot';
  if (!written || groupBy || having || closed || !alike || !windows.every(isTotal)) return undefined;

  const [table, key, total] = ['_totals', '_key', '_agg'].map((name) => freshName(name, text));
  const keyNames = keys.map((_, i) => `${key}${i + 1}`);
  const totalNames = windows.map((_, i) => `${total}${i + 1}`);
  const stars = hidingColumns(select, (qualifier) =>
    qualifier === undefined ? [...keyNames, ...totalNames] : [],
  );
  const items = [
    ...keys.map((one, i) => `${one} AS ${keyNames[i]}`),
    ...windows.map(
      ({ call }, i) => `${call.name}(${call.args.map((arg) => arg.text).join(', ')}) AS ${totalNames[i]}`,
    ),
  ];
  const lines = [
    '',
    'JOIN (',
    `  SELECT ${items.join(', ')}`,
    `  ${written.from.text}`,
    ...(where ? [`  WHERE ${where.text}`] : []),
    `  GROUP BY ${keys.join(', ')}`,
    `) ${table} ON ${keys.map((one, i) => `${one} <=> ${keyNames[i]}`).join(' AND ')}`,
  ];
  return (
    stars && [
      broadcastHint(written, table),
      ...stars,
      ...windows.map(({ call }, i): Edit => ({ at: call, part: 'all', text: totalNames[i] })),
      { at: written.from, part: 'end', text: lines.join('\n') },
    ]
  );
}

/** One entry for each DISTRIBUTE BY or REPARTITION hint with these keys: the edit that drops it, if it can go. */
export function combineEdits(syntax: unknown, rewrite: KeyRewrite, text: string): (Edit[] | undefined)[] {
  const clauses = queriesIn(syntax).filter(({ organization }) => areKeys(organization.distributeBy, rewrite));
  const hints = selectsIn(syntax)
    .flatMap((select) => select.hints)
    .filter(({ name, args }) => {
      const keys = args.filter(({ kind }) => kind !== 'literal');
      return name === 'REPARTITION' && areKeys(keys, rewrite);
    });
  return [
    ...clauses.map((query) => droppingClause(query, text)),
    ...hints.map((hint) => dropping([hint], /\s*\/\*\+\s*$/, /^\s*\*\//, text)),
  ];
}

/** With SORT BY or LIMIT, which rows share a partition is part of the result. */
function droppingClause({ organization }: Query, text: string): Edit[] | undefined {
  const { distributeBy, sortBy, limit } = organization;
  return sortBy.length > 0 || limit
    ? undefined
    : dropping(distributeBy, /\s*DISTRIBUTE\s+BY\s+$/i, /^/, text);
}

/** Removes the sources, with the keywords or brackets around them, which the syntax tree does not hold. */
function dropping(
  sources: readonly Source[],
  before: RegExp,
  after: RegExp,
  text: string,
): Edit[] | undefined {
  const last = sources[sources.length - 1];
  const [start, lastStart] = [offsetOf(sources[0], text), offsetOf(last, text)];
  const end = lastStart + last.text.length;
  const [opening, closing] = [before.exec(text.slice(0, start)), after.exec(text.slice(end))];
  if (start < 0 || lastStart < 0 || !opening || !closing) return undefined;
  const lines = text.slice(0, opening.index).split('\n');
  const position = { line: lines.length, column: Array.from(lines[lines.length - 1]).length + 1 };
  return [
    { at: { position, text: text.slice(opening.index, end + closing[0].length) }, part: 'all', text: '' },
  ];
}
