// Users' text gets into Python only through these, and never into a comment.

export type PythonValue =
  | string
  | number
  | boolean
  | null
  | undefined
  | readonly PythonValue[]
  | { readonly [key: string]: PythonValue };

const LINE_WIDTH = 110;
/** What would end a raw string, be changed by Python on reading it, or hide text from a reader. */
const NOT_RAW = /"""|[^\P{C}\n\t]|[\u2028\u2029]/u;

export function literal(value: PythonValue): string {
  if (value === null || value === undefined) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') return String(value);
  if (typeof value === 'string') return JSON.stringify(value).replace(/[\p{C}\u2028\u2029]/gu, byNumber);
  if (Array.isArray(value)) return bracketed('[', value.map(literal), ']');
  return dictionary(Object.entries(value).map(([key, item]) => [key, literal(item)]));
}

function byNumber(character: string): string {
  return `\\U${(character.codePointAt(0) ?? 0).toString(16).padStart(8, '0')}`;
}

/** Code as it is written, on lines of its own, wherever a raw string can hold it. */
export function sqlBlock(sql: string): string {
  return NOT_RAW.test(sql) ? literal(sql) : `r"""\n${sql}\n"""`;
}

/** The values are Python already. */
export function dictionary(entries: readonly (readonly [key: string, code: string])[]): string {
  return bracketed(
    '{',
    entries.map(([key, code]) => `${literal(key)}: ${code}`),
    '}',
  );
}

/** On one line if it is short, or else with a line for each item. */
export function bracketed(open: string, items: readonly string[], close: string): string {
  const line = `${open}${items.join(', ')}${close}`;
  if (line.length <= LINE_WIDTH && !line.includes('\n')) return line;
  return `${open}\n${items.map((item) => `    ${indented(item)},\n`).join('')}${close}`;
}

/** Indents all lines but the first. The lines of a `sqlBlock` are its text, and stay as they are. */
function indented(code: string): string {
  return code.replace(/"(?:[^"\\\n]|\\.)*"|r"""\n[^]*?\n"""|\n/g, (found) =>
    found === '\n' ? '\n    ' : found,
  );
}

export function definition(signature: string, body: readonly string[]): string {
  return `def ${signature}:\n    ${indented(body.join('\n'))}`;
}
