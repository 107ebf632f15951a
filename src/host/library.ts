// What a program gets from the package: an engine in its own process, with a SparkSession on it.
import { loadDataFrames, type RddLink, type SparkSession } from '../engine';
import type { ShufflebookOptions } from './api';
import type { Shufflebook } from './api/published';
import { openRddLink } from './facade/rdd-contexts';
import { createShufflebook as startEngine } from './node';

const dataFrames = await loadDataFrames();

export const { functions, types, Window } = dataFrames;

/** Starts an engine whose executors are worker threads. Its tables last until it is closed. */
export async function createShufflebook(
  options?: ShufflebookOptions,
): Promise<Shufflebook & { readonly spark: SparkSession }> {
  const shufflebook = await startEngine(options);
  const link: RddLink = await openRddLink(shufflebook, {});
  return Object.defineProperty(shufflebook, 'spark', {
    value: dataFrames.createSparkSession(link),
  }) as Shufflebook & { spark: SparkSession };
}
