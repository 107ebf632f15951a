import { INT, STRING } from '../../core/types';
import { saveCheckpoint } from '../../storage/checkpoints';
import type { ActionRun } from './action-run';
import { partOfFiles, type Dataset } from './datasets';
import type { Chain } from './stage-builder';

/** Version 1 has one STRING column, with a record in the plain format in each row. */
export const CHECKPOINT_FORMAT = 1;
export const CHECKPOINT_PROPERTY = 'shufflebook.checkpoint.records';
export const ROWS_PER_FILE = 100_000;

/** Stores an RDD's records, and makes the files its source. Without a name they last as long as the RDD. */
export async function checkpoint(dataset: Dataset, chain: Chain, run: ActionRun): Promise<void> {
  const { catalog } = run.session.runtime;
  const stage = run.stages.stage(chain, 'checkpoint', [STRING, INT], (partition) => ({
    kind: 'stored',
    partition,
  }));
  const { output } = await run.job.write(stage, { width: 1, keyColumns: [1], maxRowsPerFile: ROWS_PER_FILE });
  dataset.resources.add(catalog.hold(output.map((file) => file.fileId)));
  const partitions = stage.tasks.map((_, p) => output.filter((file) => file.key[0] === p));
  const name = dataset.marks?.checkpoint?.name;
  if (name !== undefined) {
    const properties = { [CHECKPOINT_PROPERTY]: String(CHECKPOINT_FORMAT) };
    await saveCheckpoint(catalog, name, [{ name: 'record', type: STRING }], partitions, properties);
  }
  dataset.source = { kind: 'leaf', parents: [], parts: partitions.map(partOfFiles) };
  dataset.checkpointed = true;
}
