// What backups and bundles are made of: the line `Shufflebook KIND VERSION`, then frames. A frame is a length in four
// bytes, then that many bytes of gzip, whose checksum finds damage. The first frame is the contents, as devalue's JSON.
// Each file of each of its tables follows.
import { parse, stringify } from 'devalue';
import * as v from 'valibot';
import type { TableInfo } from '../contract/catalog';
import { ShufflebookError, throwIfStopped } from '../core/errors';
import { phrase } from '../core/phrase';
import { inContext, reason, type Reason } from '../core/reason';
import type { Store } from './store';
import { filesOf, type StoredCatalog } from './stored-catalog';

const LENGTH_BYTES = 4;

export interface ArchiveFormat {
  readonly kind: 'backup' | 'bundle';
  readonly version: number;
  /** Of the first frame. */
  readonly contents: v.GenericSchema;
}

export const ARCHIVED_TABLES = v.array(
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
);

const KINDS = { backup: phrase('backup'), bundle: phrase('bundle') };

function refusal(cause: Reason): ShufflebookError {
  return new ShufflebookError('input', inContext(cause, '{cause} Nothing was changed.'));
}

async function frame(content: string | Uint8Array): Promise<Blob> {
  const plain = new Blob([content as BlobPart]).stream();
  const packed = await new Response(plain.pipeThrough(new CompressionStream('gzip'))).blob();
  const length = new DataView(new ArrayBuffer(LENGTH_BYTES));
  length.setUint32(0, packed.size);
  return new Blob([length, packed]);
}

/** Only one table file is in memory at a time: a browser keeps a large Blob on disk. */
export async function writeArchive(
  { kind, version }: ArchiveFormat,
  contents: { readonly tables: readonly TableInfo[] },
  catalog: StoredCatalog,
  store: Store,
  signal?: AbortSignal,
): Promise<Blob> {
  const fileIds = filesOf(contents.tables);
  const letGo = catalog.hold(fileIds);
  try {
    const frames = [await frame(stringify(contents))];
    for (const fileId of fileIds) {
      throwIfStopped(signal);
      frames.push(await frame(await store.files.read(fileId)));
    }
    return new Blob([`Shufflebook ${kind} ${version}\n`, ...frames]);
  } finally {
    letGo();
  }
}

export class ArchiveReader {
  private constructor(
    private readonly format: ArchiveFormat,
    private rest: Blob,
  ) {}

  static async open(format: ArchiveFormat, file: Blob): Promise<ArchiveReader> {
    const { kind, version } = format;
    const line =
      file instanceof Blob &&
      new RegExp(`^Shufflebook ${kind} (\\d+)\\n`).exec(await file.slice(0, 64).text());
    if (!line) {
      const code = kind === 'backup' ? 'NOT_A_BACKUP' : 'NOT_A_BUNDLE';
      throw refusal(reason(code, 'This file is not a Shufflebook {kind}.', { kind: KINDS[kind] }));
    }
    if (Number(line[1]) > version) {
      throw refusal(
        reason(
          'NEWER_FORMAT',
          'The {kind} has format {line}, from a newer Shufflebook. Open it with that version.',
          {
            kind: KINDS[kind],
            line: line[1],
          },
        ),
      );
    }
    return new ArchiveReader(format, file.slice(line[0].length));
  }

  /** The first frame. */
  async contents<T>(): Promise<T> {
    const part = phrase('its list of contents');
    const text = new TextDecoder().decode(await this.next(part));
    try {
      const contents: unknown = parse(text);
      v.assert(this.format.contents, contents);
      return contents as T;
    } catch {
      throw this.damaged(part);
    }
  }

  /** The other frames, each with its table and its place there. It fails at the end if the file goes on. */
  async *files(
    tables: readonly TableInfo[],
    signal?: AbortSignal,
  ): AsyncIterable<{ table: TableInfo; index: number; bytes: Uint8Array }> {
    for (const table of tables) {
      for (const index of table.files.keys()) {
        yield { table, index, bytes: await this.next(phrase('the table {name}', { name: table.name })) };
        throwIfStopped(signal);
      }
    }
    if (this.rest.size > 0) throw this.damaged(phrase('its end'));
  }

  damaged(part: Reason): ShufflebookError {
    const { kind } = this.format;
    const code = kind === 'backup' ? 'DAMAGED_BACKUP' : 'DAMAGED_BUNDLE';
    return refusal(
      reason(code, 'The {kind} is damaged or cut short, in {part}.', { kind: KINDS[kind], part }),
    );
  }

  private async next(part: Reason): Promise<Uint8Array> {
    try {
      const end =
        LENGTH_BYTES + new DataView(await this.rest.slice(0, LENGTH_BYTES).arrayBuffer()).getUint32(0);
      if (end > this.rest.size) throw this.damaged(part);
      const plain = this.rest.slice(LENGTH_BYTES, end).stream().pipeThrough(new DecompressionStream('gzip'));
      this.rest = this.rest.slice(end);
      return new Uint8Array(await new Response(plain).arrayBuffer());
    } catch {
      throw this.damaged(part);
    }
  }
}
