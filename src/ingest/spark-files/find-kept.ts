// Finds a path among the kept files. A tutorial's path starts with folders that the user does not have.
import { reason, ShufflebookError } from '../../engine';
import type { SourceFile } from '../contract/source-file';
import { alternatives, nameMatcher } from './glob';

/** A file or a folder that a path names. */
export interface Root {
  readonly name: string;
  /** The file itself, or the folder's files at any depth, whose names start with the folder's. */
  readonly files: readonly SourceFile[];
}

export function findKept(kept: readonly SourceFile[], path: string): Root[] {
  return plainPaths(path).flatMap((plain) => byLongestTail(kept, plain));
}

/** Only what has the whole path. */
export function findExactly(files: readonly SourceFile[], path: string): Root[] {
  const found = plainPaths(path).flatMap((plain) => [...(matches(files, partsOf(plain)).get('') ?? [])]);
  return found.flatMap(([name, own]) => (name === '' ? [] : { name, files: own }));
}

function plainPaths(path: string): string[] {
  // A backslash is Windows's separator, unless it comes before a glob's bracket.
  return alternatives(path.replace(/\\(?![[\]{}])/g, '/'));
}

function partsOf(path: string): string[] {
  return path.split('/').filter((part) => !/^\.{0,2}$/.test(part));
}

function byLongestTail(kept: readonly SourceFile[], path: string): Root[] {
  const parts = partsOf(path);
  const folders = new Set(kept.flatMap(({ name }) => name.split('/').slice(0, -1)));
  for (const [i, part] of parts.entries()) {
    // `logs/*.csv` does not mean every CSV file that is kept.
    if (i > 0 && /^[*?[]/.test(part)) break;
    const places = matches(kept, parts.slice(i));
    const found = places.get('') ?? (places.size === 1 ? [...places.values()][0] : undefined);
    if (found) return [...found].map(([name, files]) => ({ name, files }));
    if (places.size > 1)
      throw ambiguous(
        path,
        [...places.values()].map((roots) => [...roots.keys()][0]),
      );
    // Once a path has entered a kept folder, a file of the same name elsewhere is another file.
    if (folders.has(part)) break;
  }
  return [];
}

/** The files and folders whose paths end in `tail`, by what comes before it. */
function matches(
  kept: readonly SourceFile[],
  tail: readonly string[],
): Map<string, Map<string, SourceFile[]>> {
  const tests = tail.map(nameMatcher);
  const places = new Map<string, Map<string, SourceFile[]>>();
  for (const file of kept) {
    const parts = file.name.split('/');
    const at = parts.findIndex(
      (_, from) => from + tail.length <= parts.length && tests.every((test, i) => test(parts[from + i])),
    );
    if (at < 0) continue;
    const [place, name] = [at, at + tail.length].map((end) => parts.slice(0, end).join('/'));
    const roots = places.get(place) ?? new Map<string, SourceFile[]>();
    places.set(place, roots);
    if (!roots.get(name)?.push(file)) roots.set(name, [file]);
  }
  return places;
}

function ambiguous(path: string, names: readonly string[]): ShufflebookError {
  return new ShufflebookError(
    'input',
    reason('AMBIGUOUS_PATH', 'The path {path} could mean {names}. Write the one that you mean.', {
      path,
      names: names.slice(0, 5).join(' or '),
    }),
  );
}
