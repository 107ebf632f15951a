// Spark allows no parameter markers in a view's text, so users' values are printed as literals.

/** A string literal that Spark reads back as exactly this text. */
export function stringLiteral(text: string): string {
  // Spark substitutes `${name}` before it parses, even inside a literal.
  const escaped = text.replace(/['\\]|\p{Cc}|[\u2028\u2029]|\$(?=\{)/gu, (character) =>
    /['\\]/.test(character)
      ? `\\${character}`
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `'${escaped}'`;
}

/** The id as a literal of its column's type, unless no value of that type is spelt so. */
export function idLiteral(id: string, type: IdType): string | undefined {
  if (type === 'STRING') return stringLiteral(id);
  return /^-?\d+$/.test(id) && String(BigInt.asIntN(64, BigInt(id))) === id ? id : undefined;
}

export type IdType = 'BIGINT' | 'STRING';

/**
 * Lets SQL be indented with the code around it. An inserted text is indented as the line it is on, and a line
 * with nothing but an empty insertion is left out.
 */
export function sql(parts: TemplateStringsArray, ...insertions: readonly (string | number)[]): string {
  const margin = /\n( *)\S/.exec(parts.join('?'))?.[1] ?? '';
  const [first, ...rest] = parts.map((part) => part.replaceAll(`\n${margin}`, '\n'));
  let text = first;
  rest.forEach((part, i) => {
    const line = text.slice(text.lastIndexOf('\n') + 1);
    const indent = line.slice(0, line.length - line.trimStart().length);
    const vanishes = insertions[i] === '' && line === indent && part.startsWith('\n');
    if (vanishes) text = text.slice(0, -line.length - 1) + part;
    else text += String(insertions[i]).replaceAll('\n', `\n${indent}`) + part;
  });
  return text.trim();
}

/** The clause for conditions that must all hold, or nothing if there are none. */
export function clause(keyword: 'WHERE' | 'HAVING', conditions: readonly string[]): string {
  return conditions.length > 0 ? `${keyword} ${conditions.join('\n  AND ')}` : '';
}

export function subquery(query: string): string {
  return sql`
    (
      ${query}
    )`;
}
