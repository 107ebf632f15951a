// JSON as Spark's Jackson reads it. JSON.parse will not do: it rounds long numbers, reorders keys that look like
// numbers, and refuses single quotes.
import { doubleText } from '../../core/numbers';

export type JsonNode =
  | { readonly kind: 'string' | 'number' | 'word'; readonly text: string }
  | { readonly kind: 'array'; readonly items: readonly JsonNode[]; readonly source?: string }
  | {
      readonly kind: 'object';
      readonly entries: readonly (readonly [string, JsonNode])[];
      readonly source?: string;
    };

/** What is accepted beyond JSON with single quotes. */
export interface JsonDialect {
  readonly allowUnquotedFieldNames?: boolean;
  readonly allowNumericLeadingZeros?: boolean;
  readonly allowNonNumericNumbers?: boolean;
  /** True unless it is given. */
  readonly allowUnquotedControlChars?: boolean;
}

const TOKEN = /[ \t\r\n]*([[\]{}:,]|"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|[\w.+-]+)/y;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const NON_NUMERIC = /^(NaN|[+-]INF|[+-]?Infinity)$/;
const MAX_DEPTH = 1000;

function unquote(token: string): string {
  if (!/^["']/.test(token)) throw new SyntaxError('Expected a string');
  return token
    .slice(1, -1)
    .replace(/\\(?:u....|.)/g, (escape) => (escape === "\\'" ? "'" : (JSON.parse(`"${escape}"`) as string)));
}

/** The first value in the text, or undefined if that is not JSON. */
export function parseJson(text: string, dialect: JsonDialect = {}): JsonNode | undefined {
  TOKEN.lastIndex = 0;
  const next = (): string => {
    const token = TOKEN.exec(text)?.[1];
    if (token === undefined) throw new SyntaxError('Expected a token');
    if (dialect.allowUnquotedControlChars === false && /[^ -\uffff]/.test(token))
      throw new SyntaxError('Expected an escape');
    return token;
  };
  const until = <T>(end: string, read: (token: string) => T): T[] => {
    const first = next();
    if (first === end) return [];
    const items = [read(first)];
    for (let token = next(); token !== end; token = next()) {
      if (token !== ',') throw new SyntaxError('Expected a comma');
      items.push(read(next()));
    }
    return items;
  };
  const value = (token: string, depth: number): JsonNode => {
    if (depth > MAX_DEPTH) throw new SyntaxError('Nested too deeply');
    const start = TOKEN.lastIndex - 1;
    if (token === '[') {
      const items = until(']', (item) => value(item, depth + 1));
      return { kind: 'array', items, source: text.slice(start, TOKEN.lastIndex) };
    }
    if (token === '{') {
      const entry = (key: string): [string, JsonNode] => {
        if (next() !== ':') throw new SyntaxError('Expected a colon');
        return [
          dialect.allowUnquotedFieldNames && /^\w/.test(key) ? key : unquote(key),
          value(next(), depth + 1),
        ];
      };
      return { kind: 'object', entries: until('}', entry), source: text.slice(start, TOKEN.lastIndex) };
    }
    if (token === 'null' || token === 'true' || token === 'false') return { kind: 'word', text: token };
    if (dialect.allowNonNumericNumbers && NON_NUMERIC.test(token)) return { kind: 'number', text: token };
    const number = dialect.allowNumericLeadingZeros ? token.replace(/^(-?)0+(?=\d)/, '$1') : token;
    return NUMBER.test(number) ? { kind: 'number', text: number } : { kind: 'string', text: unquote(token) };
  };
  try {
    return value(next(), 0);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export function isJsonNull(node: JsonNode): boolean {
  return node.kind === 'word' && node.text === 'null';
}

export function writeJson(node: JsonNode): string {
  switch (node.kind) {
    case 'array':
      return `[${node.items.map(writeJson).join(',')}]`;
    case 'object':
      return `{${node.entries.map(([key, value]) => `${JSON.stringify(key)}:${writeJson(value)}`).join(',')}}`;
    case 'string':
      return JSON.stringify(node.text);
    default:
      return node.kind === 'number' && /[.e]/i.test(node.text) ? doubleText(Number(node.text)) : node.text;
  }
}

/** A string without its quotes; anything else as JSON. */
export function plainText(node: JsonNode): string {
  return node.kind === 'string' ? node.text : writeJson(node);
}
