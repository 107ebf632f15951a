import { shuffleGroupKey, type BlockStatus } from '../../contract/executor-protocol';

/** Shared memory cannot grow in place, so a file is a chain of extents, each with room for later maps. */
const EXTENT_GROWTH = 4;

interface Extent {
  readonly buffer: SharedArrayBuffer;
  used: number;
}

export interface Appended {
  readonly buffer: SharedArrayBuffer;
  readonly offset: number;
  readonly opensFile: boolean;
  readonly allocated: number;
}

/** The consolidated writer's files: one for each reducer of a shuffle, to which all of an executor's maps append. */
export class ShuffleGroups {
  readonly #lastExtents = new Map<string, Extent[]>();
  readonly #opened: string[] = [];

  static mostAllocated(bytes: number): number {
    return EXTENT_GROWTH * bytes;
  }

  append(shuffleId: number, reducer: number, size: number): Appended {
    const key = shuffleGroupKey(shuffleId);
    const extents = this.#lastExtents.get(key) ?? [];
    if (extents.length === 0) this.#opened.push(key);
    this.#lastExtents.set(key, extents);
    const last: Extent | undefined = extents[reducer];
    const fits = last !== undefined && last.used + size <= last.buffer.byteLength;
    const extent = fits ? last : { buffer: new SharedArrayBuffer(EXTENT_GROWTH * size), used: 0 };
    extents[reducer] = extent;
    extent.used += size;
    const { buffer, used } = extent;
    return { buffer, offset: used - size, opensFile: !last, allocated: fits ? 0 : buffer.byteLength };
  }

  drop(key: string): void {
    this.#lastExtents.delete(key);
  }

  /** The groups opened since the last call, as blocks of size 0: their bytes are counted with the map outputs. */
  endTask(): [string, BlockStatus][] {
    return this.#opened.splice(0).map((key) => [key, { rows: 0, bytes: 0 }]);
  }
}
