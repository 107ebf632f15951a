// A folder on the local disk that `df.write` writes to, in Node.
import { reason, ShufflebookError } from '../../engine';
import type { Folder } from './user-files';

export function localFolder(path: string, shown: string): Folder {
  const fs = process.getBuiltinModule('node:fs/promises');
  const { dirname, join } = process.getBuiltinModule('node:path');

  function failed(error: unknown): never {
    const parameters = { path: shown, cause: (error as Error).message };
    throw new ShufflebookError(
      'storage',
      reason('CANNOT_WRITE_FILE', '{path} cannot be written: {cause}', parameters),
    );
  }

  /** Only partitions' folders are entered, and no link is followed. */
  async function namesUnder(prefix: string): Promise<string[]> {
    const found: string[][] = [];
    for (const entry of await fs.readdir(join(path, prefix), { withFileTypes: true })) {
      const name = prefix + entry.name;
      if (!entry.isDirectory()) found.push([name]);
      else found.push(entry.name.includes('=') ? await namesUnder(`${name}/`) : [`${name}/`]);
    }
    return found.flat();
  }

  /** The old files go last, so that a failure loses none. */
  async function change(added: ReadonlyMap<string, Blob>, deleted: readonly string[]): Promise<void> {
    for (const [name, content] of added) {
      await fs.mkdir(dirname(join(path, name)), { recursive: true });
      await fs.writeFile(join(path, name), new Uint8Array(await content.arrayBuffer()));
    }
    for (const name of deleted) {
      await fs.rm(join(path, name));
      for (let folder = dirname(name); folder !== '.'; folder = dirname(folder))
        if ((await fs.readdir(join(path, folder))).length === 0) await fs.rmdir(join(path, folder));
    }
  }

  return {
    names: () =>
      namesUnder('').catch((error: NodeJS.ErrnoException) =>
        error.code === 'ENOENT' ? undefined : error.code === 'ENOTDIR' ? [''] : failed(error),
      ),
    change: (added, deleted) => change(added, deleted).catch(failed),
  };
}
