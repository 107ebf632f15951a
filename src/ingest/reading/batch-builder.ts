import {
  Arena,
  batchBytes,
  BIGINT,
  columnFromValues,
  gatherForStream,
  isShareable,
  sharedAllocator,
  viewAs,
  whole,
  wordsOf,
  type Allocate,
  type Batch,
  type DataType,
  type Value,
} from '../../engine';
import type { CellReader } from '../rows/cell-reader';
import { ColumnBuilder } from '../rows/column-builder';
import type { Digests } from '../rows/digests';
import type { FileColumn } from '../rows/format';
import { timeColumn, type OpenPiece, type Piece } from './pieces';

/** Builders are sized for a batch, so a wide table gets fewer rows in each. */
const BATCH_CELLS = 1 << 20;
/** A log's piece then fits in one batch, which is stored without being copied together first. */
const TEXT_BATCH_CELLS = 1 << 22;
/** Enough for a usual log's numbers, offsets and characters. */
const BYTES_PER_CELL = 12;
/** A batch in shared memory keeps its whole allocation alive. If that is over this many times its size, it is compacted. */
const MAX_OVERALLOCATION = 2;

export interface TargetSchema {
  /** The type of each of the format's columns. */
  readonly types: readonly DataType[];
  readonly decimalCommas: readonly boolean[];
  readonly sessionTimeZone: string;
  /** Whether the rows have `seq` after those columns. It is 0 until `numberRows` sets it. */
  readonly numbered: boolean;
}

/** Puts a piece's next rows into columns. */
export class BatchBuilder {
  length = 0;
  /** Absent if the rows are built in shared memory, where they stay. */
  readonly #arena?: Arena;
  readonly #allocate: Allocate;
  #allocated = 0;
  readonly #capacity: number;
  readonly #kinds: readonly FileColumn['content']['kind'][];
  readonly #builders: readonly ColumnBuilder[];
  readonly #values: readonly Value[][];
  readonly #time: CellReader;
  readonly #fastPath: OpenPiece['fastPath'];

  /** Rows that are `toShuffle` go into shared memory, if they are many. */
  constructor(
    private readonly piece: Piece,
    private readonly opened: OpenPiece,
    private readonly target: TargetSchema,
    maxRows: number,
    toShuffle = false,
  ) {
    const { format, range } = piece;
    const kinds = (this.#kinds = format.columns.map(({ content }) => content.kind));
    const cells = range.kind === 'text' ? TEXT_BATCH_CELLS : BATCH_CELLS;
    this.#capacity = Math.min(maxRows, Math.ceil(cells / kinds.length));
    if (!toShuffle || !isShareable(target.types, this.#capacity)) this.#arena = new Arena();
    const room = this.#arena?.allocate ?? sharedAllocator(BYTES_PER_CELL * this.#capacity * kinds.length);
    this.#allocate = (size) => {
      this.#allocated += size;
      return room(size);
    };
    this.#builders = kinds.map(
      (kind, i) => new ColumnBuilder(target.types[i], kind === 'typed' ? 0 : this.#capacity, this.#allocate),
    );
    this.#values = kinds.map(() => []);
    this.#time = opened.reader.cells[timeColumn(format)];
    const daysAsWritten = !kinds.includes('day') || target.sessionTimeZone === format.timeZone;
    const writable = format.columns.every(
      ({ field }, i) =>
        kinds[i] !== 'inferred' || field === undefined || ['bigint', 'string'].includes(target.types[i].kind),
    );
    this.#fastPath = daysAsWritten && writable ? opened.fastPath : undefined;
  }

  get full(): boolean {
    return this.length === this.#capacity;
  }

  /** Adds the next records for as long as the fast path can read them, and returns their number. */
  addByFastPath(digests?: Digests): number {
    const rows = this.#fastPath?.read(digests, this.#builders, this.#capacity - this.length) ?? 0;
    this.length += rows;
    return rows;
  }

  /** Adds the row that the reader has taken. */
  add(): void {
    const { cells, scanner } = this.opened.reader;
    const kinds = this.#kinds;
    const builders = this.#builders;
    for (let i = 0; i < cells.length; i++) {
      if (kinds[i] === 'day') builders[i].addInt(this.#time.dayIn(this.target.sessionTimeZone));
      else if (kinds[i] !== 'typed') cells[i].write(builders[i]);
      else this.#values[i].push(scanner.values?.[this.piece.format.columns[i].field ?? -1] ?? null);
    }
    this.length++;
  }

  /** The builder must not be used again. Rows that have to be copied go where `allocate` says. */
  finish(allocate?: Allocate): Batch {
    const { length } = this;
    const columns = this.#builders.map((builder, i) =>
      this.#kinds[i] === 'typed' ? columnFromValues(builder.type, this.#values[i]) : builder.finish(),
    );
    if (this.target.numbered)
      columns.push({ type: BIGINT, length, values: viewAs(BigInt64Array, this.#allocate(8 * length)) });
    const [built, types] = [{ length, columns }, columns.map(({ type }) => type)];
    const compact = this.#allocated <= MAX_OVERALLOCATION * batchBytes(built);
    if (!this.#arena && compact && isShareable(types, length)) return built;
    const batch = gatherForStream(types, [whole(built)], allocate);
    this.#arena?.release();
    return batch;
  }
}

export function numberRows({ length, columns }: Batch, first: number): void {
  const halves = wordsOf(columns[columns.length - 1]);
  // Writing two 32-bit words is far cheaper than making a BigInt.
  for (let row = 0; row < length; row++) {
    halves[2 * row] = first + row;
    halves[2 * row + 1] = Math.floor((first + row) / 2 ** 32);
  }
}
