import type { Reason } from '../../../engine';
import type { ContainerRecord, RecordChunk } from '../../contract/container';

export const SAMPLE_RECORDS = 200;
export const MAX_COLUMNS = 2000;
const SHOWN_CHARACTERS = 1000;

export async function sampleOf(chunks: AsyncIterable<RecordChunk>): Promise<ContainerRecord[]> {
  const sample: ContainerRecord[] = [];
  for await (const { records } of chunks) {
    sample.push(...records.slice(0, SAMPLE_RECORDS - sample.length));
    if (sample.length === SAMPLE_RECORDS) break;
  }
  return sample;
}

export function setAside(line: number, cause: Reason, text: string): ContainerRecord {
  return { line, cause, text: text.slice(0, SHOWN_CHARACTERS) };
}
