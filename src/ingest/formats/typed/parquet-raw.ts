// Relabels a file's metadata, so that hyparquet hands over raw what it would convert with a loss.
import type { ColumnChunk, FileMetaData, SchemaElement } from 'hyparquet';

const INT96_BYTES = 12;

export function withRawValues(metadata: FileMetaData): FileMetaData {
  return {
    ...metadata,
    schema: metadata.schema.map(rawElement),
    row_groups: metadata.row_groups.map((group) => ({ ...group, columns: group.columns.map(rawChunk) })),
  };
}

/** hyparquet keeps a struct's fields in a plain object, where `__proto__` cannot be a key. */
export function safeName(name: string): string {
  return name.startsWith('__proto__') ? `${name}_` : name;
}

function rawElement(stored: SchemaElement): SchemaElement {
  const element = { ...stored, name: safeName(stored.name) };
  // It would lose the day where the nanoseconds are negative.
  if (element.type === 'INT96') return { ...element, type: 'FIXED_LEN_BYTE_ARRAY', type_length: INT96_BYTES };
  // A decimal would be rounded to a double, and a map's keys would become property names.
  const lossy = element.converted_type === 'DECIMAL' || element.converted_type === 'MAP';
  return lossy ? { ...element, converted_type: undefined } : element;
}

function rawChunk(chunk: ColumnChunk): ColumnChunk {
  if (!chunk.meta_data) return chunk;
  const { type, path_in_schema: path } = chunk.meta_data;
  const rawType = type === 'INT96' ? 'FIXED_LEN_BYTE_ARRAY' : type;
  return { ...chunk, meta_data: { ...chunk.meta_data, type: rawType, path_in_schema: path.map(safeName) } };
}
