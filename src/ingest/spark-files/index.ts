// Files as Spark reads them, for `spark.read`, `textFile` and LOAD DATA. The code is loaded when it is first used.
import type { Batch, Engine, FileReader, FileWriter } from '../../engine';
import { INFERENCE_SOURCE, SCAN_SOURCE, type FilePartition } from './contract';
import type { ParquetEncoder } from './save';
import type { UserFiles } from './user-files';

export { UserFiles, type KeepOptions, type KeptFile } from './user-files';

export function fileReader(engine: Engine, files: UserFiles): FileReader {
  return async (request, options) => (await import('./plan-scan')).planScan(engine, files, request, options);
}

export function fileWriter(files: UserFiles, parquet: ParquetEncoder): FileWriter {
  return async (output) => (await import('./save')).save(files, output, parquet);
}

export const sparkFileSources = {
  [SCAN_SOURCE]: async function* (partition: FilePartition): AsyncIterable<Batch> {
    yield* (await import('./scan')).scan(partition);
  },
  [INFERENCE_SOURCE]: async function* (partition: FilePartition): AsyncIterable<Batch> {
    yield await (await import('./scan')).infer(partition);
  },
};
