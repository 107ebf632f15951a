// Hadoop's globs: `*`, `?`, `[a-z]`, `[^a]`, `{a,b}`, and a backslash before a character that stands for itself.
import { reason, ShufflebookError } from '../../engine';

const MAX_ALTERNATIVES = 10_000;

export function isGlob(text: string): boolean {
  return /[*?[{\\]/.test(text);
}

/** The patterns without braces that one with braces stands for. */
export function alternatives(pattern: string): string[] {
  const done = new Set<string>();
  const waiting = [pattern];
  for (let next = waiting.pop(), seen = 0; next !== undefined; next = waiting.pop()) {
    if (++seen > MAX_ALTERNATIVES) throw badGlob(pattern);
    const [, before, choices, after] = /^(.*)(?<!\\)\{([^{}]*)\}(.*)$/s.exec(next) ?? [];
    if (choices === undefined) done.add(next);
    else waiting.push(...choices.split(',').map((choice) => before + choice + after));
  }
  return [...done];
}

/** Tests the name of one file or folder. A name that is the pattern itself matches too, such as `data[1].csv`. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const sources = alternatives(pattern).map((plain) =>
    plain.replace(
      /\\(.)|\[([!^]?)([^\]]+)\]|\*+|[^]/gsu,
      (token, escaped?: string, not?: string, set?: string) => {
        if (set) return `[${not && '^'}${set.replace(/[\\[]/g, '\\$&')}]`;
        if (token[0] === '*') return '.*';
        return token === '?' ? '.' : (escaped ?? token).replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
      },
    ),
  );
  try {
    const regex = new RegExp(`^(?:${sources.join('|').normalize()})$`, 'su');
    return (name) => name === pattern || regex.test(name.normalize());
  } catch {
    throw badGlob(pattern);
  }
}

function badGlob(pattern: string): ShufflebookError {
  return new ShufflebookError(
    'input',
    reason('INVALID_GLOB', '{pattern} is not a glob that can be read. Check its brackets and braces.', {
      pattern,
    }),
  );
}
