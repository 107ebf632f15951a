// What the catalog and the executors keep their data in.
import type { Batch } from '../batch/batch';
import type { Json } from '../core/types';
import { ShufflebookError } from '../core/errors';
import { reason } from '../core/reason';
import type { TableInfo } from '../contract/catalog';
import type { PackedParts } from '../contract/packing';

/** An Arrow stream, whose stored bytes can be fetched a range at a time. */
export interface RangedFile extends PackedParts {
  readonly content: { slice(start: number, end: number): Pick<Blob, 'arrayBuffer'> };
}

/** For a stream that is stored as it is. */
export function unpackedFile(content: RangedFile['content'], size: number): RangedFile {
  return { size, parts: [{ at: 0, bytes: size }], content };
}

/** Immutable files. Executors reach them without the driver. */
export interface FileStore {
  read(fileId: string): Promise<Uint8Array>;
  /** For reading parts of it. A small file is given whole. */
  open(fileId: string): Promise<Uint8Array | RangedFile>;
  /** A batch is stored as its Arrow stream. The caller may change the content once this has ended. */
  write(fileId: string, content: Uint8Array | Batch): Promise<void>;
  /** For spills and blocks, which last no longer than their engine and are read a range at a time. */
  writeScratch(fileId: string, parts: readonly Uint8Array[]): Promise<void>;
  /** Undefined if the file has gone. */
  readScratch(fileId: string, start: number, end: number): Promise<ArrayBuffer | undefined>;
  delete(fileId: string): Promise<void>;
}

export interface Records {
  readonly tables: TableInfo;
  readonly documents: Json;
  /** By owner: the files that it may still read. */
  readonly pins: readonly string[];
}

export type Area = keyof Records;

export interface Transaction {
  get<A extends Area>(area: A, key: string): Promise<Records[A] | undefined>;
  /** In the order of their keys. */
  all<A extends Area>(area: A): Promise<Records[A][]>;
  keys(area: Area | 'files', prefix?: string): Promise<string[]>;
  put<A extends Area>(area: A, key: string, value: Records[A]): Promise<void>;
  delete(area: Area | 'files', key: string): Promise<void>;
}

/** One engine's connection to a store that others, in other tabs, may have open too. */
export interface Store {
  /** Names this connection. The id of every file written for it starts with this and an underscore. */
  readonly owner: string;
  /** What an executor needs to open the files. */
  readonly address: string;
  readonly files: FileStore;
  /** Whether what is stored outlives the engine. */
  readonly lasting: boolean;
  /** Records change all together or not at all. `work` may await nothing but its transaction. */
  transact<T>(mode: 'readonly' | 'readwrite', work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /** Those of the owners that have gone for good. */
  departed(owners: readonly string[]): Promise<string[]>;
  /** Tells the other connections that the tables changed. */
  announce(): void;
  onAnnounce(listener: () => void): void;
  close(): Promise<void>;
}

/** The time in base 36, an `x`, and 48 random bits. */
export function newOwner(): string {
  const random = [...crypto.getRandomValues(new Uint8Array(6))].map((n) => n.toString(16).padStart(2, '0'));
  return `${Date.now().toString(36)}x${random.join('')}`;
}

export function ownerStartTime(owner: string): number {
  return parseInt(owner.slice(0, owner.lastIndexOf('x')), 36);
}

export function ownerOf(fileId: string): string {
  return fileId.split('_')[0];
}

export class StorageFull extends ShufflebookError {
  constructor() {
    super(
      'storage',
      reason(
        'STORAGE_FULL',
        "The browser's storage quota for this site is used up. Drop a table or free some disk space, then try again. Tables already stored are unchanged.",
      ),
    );
  }
}

export function missingFile(fileId: string): ShufflebookError {
  return new ShufflebookError(
    'storage',
    reason(
      'TABLE_FILE_MISSING',
      'The table file {fileId} is no longer stored. If its table was just replaced, run this again; otherwise import the table again.',
      { fileId },
    ),
  );
}
