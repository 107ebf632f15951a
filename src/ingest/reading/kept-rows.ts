// A cache of the rows that an executor built while it surveyed a piece, with guessed types. If they are on another
// executor, evicted or of the wrong types when the table is written, the piece is read again.
import { batchBytes, typeName, type Batch } from '../../engine';
import type { CellReader } from '../rows/cell-reader';
import type { Digests } from '../rows/digests';
import { candidatesFor } from '../rows/inference';
import { BatchBuilder, type TargetSchema } from './batch-builder';
import type { OpenPiece, Piece } from './pieces';

/** The limit for one executor. Two executors can hold a log of about eight million actions. */
const MAX_KEPT_BYTES = 512 * 2 ** 20;
/** Entries expire, since an executor is not told that an import has failed or that another has written its piece. */
const FORGET_AFTER_MS = 20_000;

export interface TypeGuess extends TargetSchema {
  /** Differs for each import. */
  readonly importId: string;
}

export interface KeptRowsHandle {
  readonly executorId: number;
  readonly key: string;
}

interface Entry {
  readonly importId: string;
  readonly fingerprint: string;
  readonly batches: readonly Batch[];
  readonly bytes: number;
}

const entries = new Map<string, Entry>();
let keys = 0;
let forgetting: ReturnType<typeof setTimeout> | undefined;

/** Builds a piece's rows during its survey, for as long as the guess holds. */
export class RowKeeper {
  readonly #batches: Batch[] = [];
  readonly #integerIds: readonly CellReader[];
  /** The own columns that are not guessed to be text, each with the types of which its values must fit one. */
  readonly #inferred: readonly { readonly cell: CellReader; readonly needs: number }[];
  #builder: BatchBuilder;
  #bytes = 0;

  /** Nothing if this executor keeps enough already. */
  static start(piece: Piece, opened: OpenPiece, guess: TypeGuess): RowKeeper | undefined {
    forgetLater();
    for (const [key, { importId }] of entries) if (importId !== guess.importId) entries.delete(key);
    const room = [...entries.values()].reduce((left, { bytes }) => left - bytes, MAX_KEPT_BYTES);
    return room > 0 ? new RowKeeper(piece, opened, guess, room) : undefined;
  }

  private constructor(
    private readonly piece: Piece,
    private readonly opened: OpenPiece,
    private readonly guess: TypeGuess,
    private readonly room: number,
  ) {
    const { cells } = opened.reader;
    cells.forEach((cell, i) => (cell.decimalComma = guess.decimalCommas[i]));
    this.#integerIds = cells.filter(
      ({ column }, i) => 'id' in column.content && guess.types[i].kind === 'bigint',
    );
    this.#inferred = cells.flatMap((cell, i) => {
      const needs = cell.column.content.kind === 'inferred' && candidatesFor(guess.types[i]);
      return needs ? [{ cell, needs }] : [];
    });
    this.#builder = this.#newBuilder();
  }

  /** As `BatchBuilder.addByFastPath`, and it also updates the column observations. */
  addByFastPath(digests: Digests): number {
    return this.#builder.addByFastPath(digests);
  }

  /** Adds the row that the reader has taken and observed. Returns whether to go on. */
  add(): boolean {
    for (const { seen } of this.#integerIds) if (seen.texts > 0) return false;
    for (const { cell, needs } of this.#inferred) if (!(cell.seen.types & needs)) return false;
    if (this.#builder.full) {
      this.#finishBatch();
      if (this.#bytes > this.room) return false;
      this.#builder = this.#newBuilder();
    }
    this.#builder.add();
    return true;
  }

  keep(executorId: number): KeptRowsHandle {
    this.#finishBatch();
    const { importId } = this.guess;
    const key = `${importId}/${executorId}/${keys++}`;
    const fingerprint = fingerprintOf(this.piece, this.guess);
    entries.set(key, { importId, fingerprint, batches: this.#batches, bytes: this.#bytes });
    forgetLater();
    return { executorId, key };
  }

  #newBuilder(): BatchBuilder {
    const { piece, opened, guess } = this;
    return new BatchBuilder(piece, opened, guess, opened.likelyRows, guess.numbered);
  }

  #finishBatch(): void {
    if (this.#builder.length === 0) return;
    const batch = this.#builder.finish();
    this.#batches.push(batch);
    this.#bytes += batchBytes(batch);
  }
}

/** The piece's rows, once, if this executor has them as they are now wanted. */
export function takeKeptRows(
  { key }: KeptRowsHandle,
  piece: Piece,
  target: TargetSchema,
): readonly Batch[] | undefined {
  const entry = entries.get(key);
  entries.delete(key);
  forgetLater();
  return entry?.fingerprint === fingerprintOf(piece, target) ? entry.batches : undefined;
}

/** The cache key: everything about a piece's rows that the survey's outcome can change. */
function fingerprintOf({ format }: Piece, { types, decimalCommas, numbered }: TargetSchema): string {
  return JSON.stringify([format, types.map(typeName), decimalCommas, numbered]);
}

function forgetLater(): void {
  clearTimeout(forgetting);
  forgetting = setTimeout(() => entries.clear(), FORGET_AFTER_MS);
}
