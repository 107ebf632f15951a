// Records flow through a pipeline in small arrays, so that a partition need not fit in memory.

export type Chunks = AsyncIterable<readonly unknown[]>;

export const CHUNK_RECORDS = 1024;

export function* inChunks(records: Iterable<unknown>): Generator<unknown[]> {
  let chunk: unknown[] = [];
  for (const record of records) {
    if (chunk.push(record) < CHUNK_RECORDS) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

export async function* eachChunk(
  input: Chunks,
  transform: (chunk: readonly unknown[]) => Iterable<unknown>,
): Chunks {
  for await (const chunk of input) yield* inChunks(transform(chunk));
}

export async function collect(input: Chunks): Promise<unknown[]> {
  const all: unknown[] = [];
  for await (const chunk of input) for (const record of chunk) all.push(record);
  return all;
}
