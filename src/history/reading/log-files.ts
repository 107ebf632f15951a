// Which of some files are event logs, and which belong to one log.
import { groupBy, phrase, ShufflebookError, throwIfStopped, type Reason } from '../../engine';
import { decompressed, membersOf, type InputFile, type Member } from '../../ingest';

export interface LogFiles {
  readonly name: string;
  /** In the order in which they were written. */
  readonly parts: readonly Member[];
  readonly warnings: readonly Reason[];
}

const ROLLED = /(?:^|\/)events_(\d+)_([^/]+?)(?:\.(?:lz4|lzf|snappy|zstd|gz|compact))*$/;
/** Databricks names the newest part `eventlog`, and the others by their time. */
const DATABRICKS = /(?:^|\/)eventlog(-\d{4}-[\d-]+)?(?:\.gz)?$/;
const FIRST_EVENT =
  /^\s*\{.*"Event"\s*:\s*"(?:SparkListener|DBCEventLogging|org\.apache\.spark\.|com\.databricks\.)/;
const HEAD_BYTES = 200;
/** Enough for any codec's first block. */
const PACKED_HEAD_BYTES = 256 << 10;
/** If none of the first files is a log, the rest are taken to be data too. */
const FILES_TRIED = 20;

async function startsAsLog(member: Member): Promise<boolean> {
  const decoder = new TextDecoder();
  let head = '';
  try {
    for await (const chunk of decompressed(await member.open(PACKED_HEAD_BYTES))) {
      head += decoder.decode(chunk.subarray(0, HEAD_BYTES));
      if (head.length >= HEAD_BYTES) break;
    }
  } catch (error) {
    if (!(error instanceof ShufflebookError) || error.kind !== 'input') throw error;
  }
  return FIRST_EVENT.test(head);
}

function logName({ name }: Member): string {
  const folder = name.slice(0, name.lastIndexOf('/') + 1);
  const rolled = ROLLED.exec(name);
  if (rolled) return folder.includes(rolled[2]) ? folder.slice(0, -1) : folder + rolled[2];
  return DATABRICKS.test(name) ? `${folder}eventlog` : name;
}

function inOrder(name: string, members: readonly Member[]): LogFiles {
  if (!ROLLED.test(members[0].name)) {
    const timeOf = (part: Member): string => DATABRICKS.exec(part.name)?.[1] ?? '~';
    return { name, parts: members.toSorted((a, b) => (timeOf(a) < timeOf(b) ? -1 : 1)), warnings: [] };
  }
  const indexOf = (part: Member): number => Number(ROLLED.exec(part.name)?.[1]);
  const sorted = members.toSorted((a, b) => indexOf(a) - indexOf(b));
  // A compacted part stands for all up to its own number.
  const compacted = sorted.findLast((part) => part.name.endsWith('.compact'));
  const later = sorted.filter((part) => !compacted || indexOf(part) > indexOf(compacted));
  const parts = compacted ? [compacted, ...later] : later;
  const first = compacted ? indexOf(compacted) : 1;
  const gap = parts.findIndex((part, i) => indexOf(part) > first + i);
  const warnings = [
    ...(compacted
      ? [phrase('The History Server has compacted this log, which removes the jobs that had ended.')]
      : []),
    ...(gap >= 0
      ? [
          phrase('Part {part} of this rolling log is missing, so its figures are too low.', {
            part: first + gap,
          }),
        ]
      : []),
  ];
  return { name, parts, warnings };
}

/** The logs among files, folders and zip files, by name. */
export async function findLogs(inputs: readonly InputFile[], signal?: AbortSignal): Promise<LogFiles[]> {
  const members: Member[] = [];
  for (const input of inputs) for (const member of await membersOf(input, signal)) members.push(member);
  const logs: LogFiles[] = [];
  let tried = 0;
  for (const [name, group] of groupBy(members, logName)) {
    throwIfStopped(signal);
    const log = inOrder(name, group);
    if (await startsAsLog(log.parts[0])) logs.push(log);
    else if (logs.length === 0 && ++tried === FILES_TRIED) break;
  }
  return logs.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}
