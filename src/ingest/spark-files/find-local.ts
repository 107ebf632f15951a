// Finds a path on the local disk, in Node.
import { absolutePath, listFiles, unreadable, type SourceFile } from '../contract/source-file';
import type { Root } from './find-kept';
import { alternatives, isGlob, nameMatcher } from './glob';

export function hasLocalFiles(): boolean {
  return globalThis.process?.getBuiltinModule?.('node:fs') !== undefined;
}

/** As Spark, which passes over `_SUCCESS`, `.crc` and their like. */
export function isHidden(name: string): boolean {
  return /^(\.|_[^=]*$)|\._COPYING_$/.test(name);
}

function localName(path: string): string {
  return absolutePath(path).replaceAll(process.getBuiltinModule('node:path').sep, '/');
}

export async function findLocal(path: string): Promise<Root[]> {
  const { existsSync } = process.getBuiltinModule('node:fs');
  const names = existsSync(path) ? [localName(path)] : alternatives(path).flatMap(expand);
  const roots: Root[] = [];
  for (const name of names) roots.push({ name, files: await filesUnder(name) });
  return roots;
}

function expand(pattern: string): string[] {
  const { existsSync } = process.getBuiltinModule('node:fs');
  const [top, ...parts] = localName(pattern).split('/');
  return parts.reduce(
    (folders, part) =>
      folders.flatMap((folder) => {
        const plain = `${folder}/${part}`;
        if (existsSync(plain)) return [plain];
        const entries = isGlob(part) ? (entriesOf(`${folder}/`) ?? []) : [];
        return entries.filter(nameMatcher(part)).map((entry) => `${folder}/${entry}`);
      }),
    [top],
  );
}

/** Undefined for a file. */
function entriesOf(path: string): string[] | undefined {
  try {
    return process.getBuiltinModule('node:fs').readdirSync(path);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOTDIR' ? undefined : unreadable(path)(error as Error);
  }
}

async function filesUnder(path: string): Promise<SourceFile[]> {
  const entries = entriesOf(path);
  if (!entries) return listFiles({ name: path, content: { path } });
  const found: SourceFile[][] = [];
  for (const entry of entries) if (!isHidden(entry)) found.push(await filesUnder(`${path}/${entry}`));
  return found.flat();
}
