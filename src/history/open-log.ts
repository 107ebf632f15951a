import { phrase, reason, ShufflebookError, type TaskRecord } from '../engine';
import { inputError, type InputFile } from '../ingest';
import type { EventLog } from './contract/api';
import { explain } from './findings/explain';
import { findLogs, type LogFiles } from './reading/log-files';
import { readLog, type ReadOptions } from './reading/read-log';

/** As `findLogs`, but there must be one. */
export async function logsIn(files: readonly InputFile[], signal?: AbortSignal): Promise<LogFiles[]> {
  const logs = await findLogs(files, signal);
  if (logs.length > 0) return logs;
  if (files.length === 0)
    throw new ShufflebookError('input', reason('NOT_AN_EVENT_LOG', 'There are no files in what was chosen.'));
  throw inputError(
    files.length === 1 ? files[0].name : phrase('{files} files', { files: files.length }),
    reason(
      'NOT_AN_EVENT_LOG',
      "there is no Spark event log in it, or its start is damaged. A log is what Spark writes to spark.eventLog.dir, or the History Server's download, and each of its lines is an event in JSON.",
    ),
  );
}

export async function openLog(
  files: LogFiles,
  options?: ReadOptions,
): Promise<{ log: EventLog; tasks: readonly TaskRecord[] }> {
  const read = await readLog(files, options);
  const { tasks, ...records } = read;
  return { log: { ...records, ...explain(read) }, tasks };
}
