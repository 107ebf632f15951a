// A backup is the line `Shufflebook backup 1`, then frames: a length in four bytes, then that many bytes of gzip,
// whose checksum finds damage. The first frame is the contents, as devalue's JSON. Each file of each table follows.
import { parse, stringify } from 'devalue';
import * as v from 'valibot';
import { throwIfStopped, ShufflebookError } from '../core/errors';
import { reason, inContext, type Reason } from '../core/reason';
import type { Store } from './store';
import { filesOf, type Snapshot, type StoredCatalog } from './stored-catalog';

const FORMAT_VERSION = 1;
const TITLE = 'Shufflebook backup';
const FIRST_LINE = new RegExp(`^${TITLE} (\\d+)\\n`);
const LENGTH_BYTES = 4;

const Contents = v.object({
  tables: v.array(
    v.looseObject({
      name: v.string(),
      schema: v.array(v.object({ name: v.string(), type: v.looseObject({ kind: v.string() }) })),
      partitionBy: v.array(v.string()),
      properties: v.record(v.string(), v.string()),
      files: v.array(
        v.looseObject({
          // In Node an id is a file's name.
          fileId: v.pipe(v.string(), v.regex(/^\w[\w.-]*$/)),
          rows: v.number(),
          columnBytes: v.array(v.number()),
          partitionValues: v.array(v.unknown()),
        }),
      ),
    }),
  ),
  documents: v.array(v.tuple([v.string(), v.unknown()])),
});

function refusal(cause: Reason): ShufflebookError {
  return new ShufflebookError('input', inContext(cause, '{cause} Nothing was changed.'));
}

const damaged = (part: string): ShufflebookError =>
  refusal(reason('DAMAGED_BACKUP', 'The backup is damaged or cut short, in {part}.', { part }));

async function frame(content: string | Uint8Array): Promise<Blob> {
  const plain = new Blob([content as BlobPart]).stream();
  const packed = await new Response(plain.pipeThrough(new CompressionStream('gzip'))).blob();
  const length = new DataView(new ArrayBuffer(LENGTH_BYTES));
  length.setUint32(0, packed.size);
  return new Blob([length, packed]);
}

class FrameReader {
  constructor(private rest: Blob) {}

  get ended(): boolean {
    return this.rest.size === 0;
  }

  async next(part: string): Promise<Uint8Array> {
    try {
      const end =
        LENGTH_BYTES + new DataView(await this.rest.slice(0, LENGTH_BYTES).arrayBuffer()).getUint32(0);
      if (end > this.rest.size) throw damaged(part);
      const plain = this.rest.slice(LENGTH_BYTES, end).stream().pipeThrough(new DecompressionStream('gzip'));
      this.rest = this.rest.slice(end);
      return new Uint8Array(await new Response(plain).arrayBuffer());
    } catch {
      throw damaged(part);
    }
  }
}

/** Only one table file is in memory at a time: a browser keeps a large Blob on disk. */
export async function backUp(catalog: StoredCatalog, store: Store, signal?: AbortSignal): Promise<Blob> {
  const snapshot = await catalog.snapshot();
  const fileIds = filesOf(snapshot.tables);
  const letGo = catalog.hold(fileIds);
  try {
    const frames = [await frame(stringify(snapshot))];
    for (const fileId of fileIds) {
      stopIfAborted(signal);
      frames.push(await frame(await store.files.read(fileId)));
    }
    return new Blob([`${TITLE} ${FORMAT_VERSION}\n`, ...frames]);
  } finally {
    letGo();
  }
}

function stopIfAborted(signal: AbortSignal | undefined): void {
  throwIfStopped(signal);
}

async function openFrames(backup: Blob): Promise<FrameReader> {
  const line = backup instanceof Blob && FIRST_LINE.exec(await backup.slice(0, 64).text());
  if (!line) throw refusal(reason('NOT_A_BACKUP', 'This file is not a Shufflebook backup.'));
  if (Number(line[1]) > FORMAT_VERSION) {
    throw refusal(
      reason(
        'NEWER_FORMAT',
        'The backup has format {line}, from a newer Shufflebook. Restore it with that version.',
        { line: line[1] },
      ),
    );
  }
  return new FrameReader(backup.slice(line[0].length));
}

async function readContents(frames: FrameReader): Promise<Snapshot> {
  const part = 'its list of contents';
  const text = new TextDecoder().decode(await frames.next(part));
  try {
    const contents: unknown = parse(text);
    v.assert(Contents, contents);
    return contents as unknown as Snapshot;
  } catch {
    throw damaged(part);
  }
}

/**
 * Writes the files beside the present ones, and then swaps all records in one transaction. Files keep their ids,
 * by which results and stream checkpoints know their tables. One that is already here is the same file.
 */
export async function restore(
  catalog: StoredCatalog,
  store: Store,
  backup: Blob,
  signal?: AbortSignal,
): Promise<void> {
  const frames = await openFrames(backup);
  const contents = await readContents(frames);
  const letGo = catalog.hold(filesOf(contents.tables));
  try {
    // This pins what is held, so that another tab does not sweep the files up as orphans.
    await catalog.commit({});
    const present = new Set(await store.transact('readwrite', (records) => records.keys('files')));
    for (const { name, files } of contents.tables) {
      for (const { fileId } of files) {
        const bytes = await frames.next(`the table ${name}`);
        if (!present.has(fileId)) await store.files.write(fileId, bytes);
        stopIfAborted(signal);
      }
    }
    if (!frames.ended) throw damaged('its end');
    await catalog.replace(contents);
  } finally {
    letGo();
  }
}
