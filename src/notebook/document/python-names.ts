// The variables that Python cells share, found in their text. A prefix keeps them apart from SQL's names.

const PREFIX = 'python ';
/** Stands for what every Python cell below depends on. */
const EVERYTHING = '*';
const NAME = /[\p{L}_][\p{L}\d_]*/gu;

/** The first group of each has the names that a line binds, or whose values it changes. */
const BINDINGS = [
  /^[ \t]*([^\n=#.'"]+?)\s*(?:[-+*/|&%]{1,2})?=(?!=)/gm,
  /^[ \t]*([^\s.[(]+)(?:\[.*\]\s*\S?=(?!=)|\.(?:append|extend|update|add|pop|cache|persist)\()/gm,
  /^[ \t]*(?:def|class)\s+([^\s(:]+)/gm,
  /^[ \t]*(?:from\s+\S+\s+)?import\s+(\([^)]*\)|.*)/gm,
  /^[ \t]*for\s+(.*?)\s+in\b/gm,
  /^[ \t]*with\b.*\bas\s+(.*):/gm,
];
const CHANGES_EVERYTHING = /\bimport\s+\*|\.conf\.set\(|\.config\(/;

export function pythonNamesUsed(source: string): string[] {
  return [EVERYTHING, ...(source.match(NAME) ?? [])].map((name) => PREFIX + name);
}

export function pythonNamesDefined(source: string): string[] {
  const names = BINDINGS.flatMap((binding) =>
    [...source.matchAll(binding)].flatMap(([, bound]) => bound.match(NAME) ?? []),
  );
  return [
    ...names.filter((name) => name !== 'as'),
    ...(CHANGES_EVERYTHING.test(source) ? [EVERYTHING] : []),
  ].map((name) => PREFIX + name);
}

/** For text that failed as SQL or as JavaScript. */
export function looksLikePython(source: string): boolean {
  return /^(from [\w.]+ import |import [\w.]+( as \w+)?$|def \w+\(|\w+ = \(?(spark|sc|SparkSession)\b)|\blambda \w+.*:/m.test(
    source,
  );
}
