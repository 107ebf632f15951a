// The generator writes one visit after another. A real log is written as things happen, with its sessions interleaved.
import { createReadStream } from 'node:fs';
import { open, rename } from 'node:fs/promises';

/** Columns to add at the end of each line. */
export interface AddedColumns {
  readonly names: readonly string[];
  values(fields: readonly string[]): readonly string[];
}

const TIME_FIELD = 4;
const HOUR_LENGTH = '2025-06-02 00'.length;

/** No field up to the time is ever quoted. */
function timeOf(line: string): string {
  return line.split(',', TIME_FIELD + 1)[TIME_FIELD];
}

/** The header, and the lines of each hour as bytes, which are outside the heap. */
async function readByHour(path: string): Promise<{ header: string; hours: Map<string, Buffer[]> }> {
  const hours = new Map<string, Buffer[]>();
  let header = '';
  let rest = '';
  for await (const chunk of createReadStream(path, { encoding: 'utf8', highWaterMark: 2 ** 22 })) {
    const lines = `${rest}${chunk}`.split('\n');
    rest = lines.pop()!;
    header ||= lines.shift()!;
    const found = new Map<string, string>();
    for (const line of lines) {
      const hour = timeOf(line).slice(0, HOUR_LENGTH);
      found.set(hour, `${found.get(hour) ?? ''}${line}\n`);
    }
    for (const [hour, text] of found) hours.set(hour, [...(hours.get(hour) ?? []), Buffer.from(text)]);
  }
  return { header, hours };
}

/** Rewrites a generated action log in the order of `action_time`. Equal times keep their order. */
export async function sortByTime(path: string, added?: AddedColumns): Promise<void> {
  const { header, hours } = await readByHour(path);
  const output = await open(`${path}.sorted`, 'w');
  await output.appendFile(`${[header, ...(added?.names ?? [])].join(',')}\n`);
  for (const hour of [...hours.keys()].sort()) {
    const lines = Buffer.concat(hours.get(hour)!).toString().trimEnd().split('\n');
    const sorted = lines
      .map((line) => ({ line, time: timeOf(line) }))
      .sort((a, b) => Number(a.time > b.time) - Number(a.time < b.time))
      .map(({ line }) => (added ? `${line},${added.values(fieldsOf(line)).join(',')}` : line));
    await output.appendFile(`${sorted.join('\n')}\n`);
  }
  await output.close();
  await rename(`${path}.sorted`, path);
}

/** A quoted list gives its first id. */
function fieldsOf(line: string): string[] {
  return line.replace(/"(\d+)[^"]*"/g, '$1').split(',');
}
