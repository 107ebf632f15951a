// A pass is one run of a task's statement, on all of its input or on a piece.
import type { BatchRange } from '../batch/concat';
import { duckdbType, type DataType } from '../core/types';
import { totalBytes, type StoredBlock } from '../contract/shuffle-blocks';
import { fetchRounds, rangeBytes } from './shuffle/reader';
import { TableLoader } from './memory/table-loader';
import type { TaskContext } from './memory/task-context';

export interface Pass {
  /** The execution memory that its input takes. */
  readonly bytes: number;
  /** Binds the relations that differ from pass to pass. */
  bind(): void | Promise<void>;
}

type Stream<T> = Iterable<T> | AsyncIterable<T>;

interface Table {
  readonly relation: string;
  readonly types: readonly DataType[];
}

/** A shuffle input, or a piece of one. */
export interface Side extends Table {
  readonly blocks: readonly StoredBlock[];
}

export function bytesOfSides(sides: readonly Side[]): number {
  return totalBytes(sides.flatMap((side) => side.blocks));
}

export function wholePass(sides: readonly Side[], task: TaskContext): Pass {
  return {
    bytes: bytesOfSides(sides),
    async bind() {
      for (const side of sides) {
        if (side.blocks.length === 0) bindEmpty(side, task);
        else await load(side, fetchRounds(side.types, side.blocks, task), task);
      }
    },
  };
}

/** A pass for each round of rows, in order. Nothing needs to go to disk. */
export async function* rowPasses(
  sides: readonly Side[],
  limit: number,
  task: TaskContext,
): AsyncGenerator<Pass> {
  for (const side of sides) {
    for await (const round of fetchRounds(side.types, side.blocks, task, limit)) {
      yield {
        bytes: rangeBytes(round),
        async bind() {
          for (const other of sides) if (other !== side) bindEmpty(other, task);
          await load(side, [round], task);
        },
      };
    }
  }
}

/** Each round is in DuckDB before the next is asked for. */
export async function load(
  { relation, types }: Table,
  rounds: Stream<Stream<BatchRange>>,
  task: TaskContext,
): Promise<TableLoader> {
  task.environment.relations.bindTemporary(relation);
  const loader = new TableLoader(task.environment.duckdb.now, relation, types);
  for await (const round of rounds) {
    for await (const range of round) {
      loader.add(range);
      await task.pause();
    }
    loader.flush();
  }
  return loader;
}

function bindEmpty({ relation, types }: Table, task: TaskContext): void {
  task.environment.relations.bindEmpty(relation, types.map(duckdbType));
}
