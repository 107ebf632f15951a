// Just enough of SQL's tokens to tell code from strings and comments, without loading the parser into the page.

export interface Span {
  readonly kind: 'code' | 'string' | 'name' | 'comment' | 'script';
  readonly start: number;
  readonly text: string;
}

const OPENING = /\br['"]|['"`]|--|\/\*(?!\+)|\$\$/gi;
const RESTS: Readonly<Record<string, [Span['kind'], RegExp]>> = {
  "'": ['string', /(?:[^'\\]|\\[^])*'?/y],
  '"': ['string', /(?:[^"\\]|\\[^])*"?/y],
  "r'": ['string', /[^']*'?/y],
  'r"': ['string', /[^"]*"?/y],
  '`': ['name', /[^`]*`?/y],
  '--': ['comment', /(?:\\\n|[^\r\n])*/y],
  $$: ['script', /[^]*?(?:\$\$|$)/y],
};

/** The spans cover the whole text. A hint counts as code. */
export function spansOf(sql: string): Span[] {
  const spans: Span[] = [];
  for (let at = 0; at < sql.length;) {
    OPENING.lastIndex = at;
    const opening = OPENING.exec(sql);
    spans.push({ kind: 'code', start: at, text: sql.slice(at, opening?.index) });
    if (!opening) break;
    const inside = opening.index + opening[0].length;
    const [kind, rest] = RESTS[opening[0].toLowerCase()] ?? ['comment'];
    if (rest) rest.lastIndex = inside;
    at = rest ? inside + (rest.exec(sql)?.[0].length ?? 0) : commentEnd(sql, inside);
    spans.push({ kind, start: opening.index, text: sql.slice(opening.index, at) });
  }
  return spans;
}

/** Bracketed comments nest. */
function commentEnd(sql: string, inside: number): number {
  let depth = 1;
  for (const { 0: bracket, index } of sql.slice(inside).matchAll(/\/\*(?!\+)|\*\//g)) {
    depth += bracket === '/*' ? 1 : -1;
    if (depth === 0) return inside + index + 2;
  }
  return sql.length;
}

/** The text with comments blanked and strings filled in, each character in its place. */
export function codeOf(sql: string): string {
  const blank = ({ kind, text }: Span): string => {
    if (kind === 'code') return text;
    return kind === 'name'
      ? text.replace(/[`;]/g, ' ')
      : (kind === 'comment' ? ' ' : "'").repeat(text.length);
  };
  return spansOf(sql).map(blank).join('');
}

const SETTING = /^\s*(?:(?:re)?set|use)\b/i;
const TEMPORARY =
  /^\s*(?:create\s+(?:or\s+replace\s+)?(?:global\s+)?temp(?:orary)?|(?:un)?cache|drop\s+temp(?:orary)?)\b/i;

function statementsOf(sql: string): { readonly text: string; readonly code: string }[] {
  return [...codeOf(sql).matchAll(/[^;]+/g)]
    .filter(([code]) => code.trim())
    .map(({ 0: code, index }) => ({ code, text: sql.slice(index, index + code.length).trim() }));
}

export function lastStatement(sql: string): string {
  return statementsOf(sql).at(-1)?.text ?? '';
}

export function settingStatements(sql: string): string[] {
  return statementsOf(sql).flatMap(({ code, text }) => (SETTING.test(code) ? text : []));
}

/** The statements whose effect ends with the session: settings, USE, temporary views and functions, and caches. */
export function temporaryStatements(sql: string): string[] {
  return statementsOf(sql).flatMap(({ code, text }) =>
    SETTING.test(code) || TEMPORARY.test(code) ? text : [],
  );
}

/** Whether its last statement is a query, and so can be a view. */
export function endsInQuery(sql: string): boolean {
  return /^[\s(]*(select|with|values|table|from)\b/i.test(statementsOf(sql).at(-1)?.code ?? '');
}

/** Whether the author of its last statement may have chosen the order of the rows. */
export function ordersRows(sql: string): boolean {
  return /\b(order\s+by|sort\s+by|union|values|stack)\b/i.test(statementsOf(sql).at(-1)?.code ?? '');
}
