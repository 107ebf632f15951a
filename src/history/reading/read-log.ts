// From a log's bytes to its events.
import {
  counted,
  phrase,
  reasonsOf,
  ShufflebookError,
  throwIfStopped,
  total,
  worded,
  type TaskRecord,
} from '../../engine';
import { decompressed, type SourceFile } from '../../ingest';
import type { LogRecords } from '../contract/api';
import { eventIn } from './event-line';
import { Listener } from './listener';
import type { LogFiles } from './log-files';

export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Hears the share that has been read. */
  readonly onProgress?: (share: number) => void;
}

export interface ReadLog extends LogRecords {
  readonly tasks: readonly TaskRecord[];
}

/** A plan can take tens of megabytes. */
const MAX_LINE_LENGTH = 128 << 20;

/** Gives the text after the last line break. A line that is too long is given cut. */
async function eachLine(
  file: SourceFile,
  onLine: (line: string) => void,
  onRead: (bytes: number) => void,
): Promise<string> {
  const [plain, decoder] = [new TextDecoder(), new TextDecoder()];
  let pending = false;
  let rest = '';
  for await (const chunk of decompressed(file, onRead)) {
    // Decoding is several times as fast without `stream`, which a chunk that ends between characters does not need.
    const whole = !pending && (chunk.at(-1) ?? 0) < 0x80;
    const text = whole ? plain.decode(chunk) : decoder.decode(chunk, { stream: true });
    if (chunk.length > 0) pending = (chunk.at(-1) ?? 0) >= 0x80;
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      onLine(rest + text.slice(start, end));
      rest = '';
      start = end + 1;
    }
    if (rest.length < MAX_LINE_LENGTH) rest += text.slice(start);
  }
  return rest;
}

/** Reads as far as the log goes. What stands in the way becomes a warning. */
export async function readLog(log: LogFiles, { signal, onProgress }: ReadOptions = {}): Promise<ReadLog> {
  const listener = new Listener();
  const warnings = [...log.warnings];
  const size = total(log.parts.map((part) => part.size));
  let [done, broken] = [0, 0];
  const take = (line: string): boolean => {
    const event = eventIn(line);
    if (event) listener.hear(event);
    return event !== undefined || line.trim() === '';
  };
  for (const part of log.parts) {
    const onRead = (bytes: number): void => {
      throwIfStopped(signal);
      onProgress?.((done + bytes) / size);
    };
    try {
      const last = await eachLine(await part.open(), (line) => void (take(line) || broken++), onRead);
      if (!take(last))
        warnings.push(phrase('{name} is cut short in the middle of an event.', { name: part.name }));
    } catch (error) {
      if (!(error instanceof ShufflebookError) || error.kind !== 'input') throw error;
      warnings.push(phrase('Only the start of a file was read. {cause}', { cause: error.reason }));
    }
    done += part.size;
  }
  if (broken > 0)
    warnings.push(phrase('Skipped {lines} that held no readable event.', { lines: counted(broken, 'line') }));
  const records = listener.records();
  return { ...records, ...worded({ warnings: [...warnings, ...reasonsOf(records, 'warnings')] }) };
}
