import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import type { FileOutput } from '../../engine';
import { listPaths } from './listing';
import { save } from './save';
import { UserFiles } from './user-files';

const host = vi.hoisted(() => ({ hasDisk: true }));
vi.mock('./find-local', async (original) => ({
  ...(await original<object>()),
  hasLocalFiles: () => host.hasDisk,
}));
afterEach(() => void (host.hasDisk = true));

function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'shufflebook-save-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = new UserFiles(false);
  return {
    folder,
    files,
    write: (path: string, mode: FileOutput['mode'], ...names: string[]) =>
      save(
        files,
        { path, mode, files: names.map((name) => ({ name, content: 'x' })) },
        async () => new Blob(),
      ),
    list: async (path: string) =>
      (await listPaths(files, [path], {}, false)).map(({ file }) => file.name.split('/out/').at(-1)),
  };
}

describe.each([true, false])('with a disk: %s', (hasDisk) => {
  test('each mode keeps or replaces what was written before', async () => {
    host.hasDisk = hasDisk;
    const { folder, write, list } = setUp();
    const path = `${folder}/out`;
    await write(path, 'error', 'k=1/part-00000-a', 'k=2/part-00000-a');
    await expect(write(path, 'error', 'k=1/part-00000-b')).rejects.toMatchObject({
      code: 'PATH_ALREADY_EXISTS',
    });
    await write(path, 'ignore', 'k=1/part-00000-c');
    await write(`file://${path}/`, 'append', 'k=1/part-00000-d');
    await write(path, 'overwrite-partitions', 'k=2/part-00000-e');
    expect(await list(path)).toEqual(['k=1/part-00000-a', 'k=1/part-00000-d', 'k=2/part-00000-e']);
    await write(path, 'overwrite', 'part-00000-f');
    expect(await list(`${path}/part-*`)).toEqual(['part-00000-f']);
    expect(await list(path)).toEqual(['part-00000-f']);
    await expect(write(folder, 'overwrite', 'part-00000')).rejects.toMatchObject({
      code: 'CANNOT_OVERWRITE_PATH',
    });
    await expect(write('s3a://bucket/out', 'error')).rejects.toMatchObject({ code: 'REMOTE_PATH' });
  });
});

test("overwriting deletes none of the user's own files on the disk", async () => {
  const { folder, write } = setUp();
  mkdirSync(join(folder, 'data'));
  writeFileSync(join(folder, 'data', 'notes.txt'), 'mine');
  for (const path of ['data', 'data/notes.txt'])
    await expect(write(join(folder, path), 'overwrite', 'part-00000')).rejects.toThrow('Spark did not write');
  expect(readdirSync(join(folder, 'data'))).toEqual(['notes.txt']);
});

test('in a page, output neither replaces nor hides a kept file', async () => {
  host.hasDisk = false;
  const { files, write, list } = setUp();
  await files.keep([{ name: 'zips.csv', content: new Blob(['1']) }]);
  await expect(write('zips.csv', 'overwrite', 'part-00000')).rejects.toThrow('Spark did not write');
  await write('/tmp/out', 'error', 'part-00000');
  expect(await list('/tmp/resources/zips.csv')).toEqual(['zips.csv']);
});
