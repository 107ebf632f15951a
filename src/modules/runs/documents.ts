// What runs keep beside the tables. Each document carries the version of its format.
import { ShufflebookError, type CatalogReader, type Json, reason } from '../../engine';

const FORMAT = 1;

export function toDocument(content: object): Json {
  return { format: FORMAT, content: content as Json };
}

export async function readDocument<T>(catalog: CatalogReader, key: string): Promise<T | undefined> {
  const document = (await catalog.document(key)) as { format: number; content: Json } | undefined;
  if (document === undefined || document.format === FORMAT) return document?.content as T | undefined;
  throw new ShufflebookError(
    'storage',
    reason(
      'NEWER_FORMAT',
      'The stored tasks were written by a newer version of Shufflebook (format {format}). Update it to read them.',
      { format: document.format },
    ),
  );
}
