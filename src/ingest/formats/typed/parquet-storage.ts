// What Spark needs to know of a Parquet file, beyond the types that its columns get here.
import { parquetSchema, type FileMetaData, type SchemaElement, type SchemaTree } from 'hyparquet';
import { translatable } from '../../../engine';
import type { ParquetStorage } from '../../contract/container';

export function parquetStorage(metadata: FileMetaData): ParquetStorage {
  const columns = parquetSchema(metadata).children;
  const namesOf = (test: (element: SchemaElement) => boolean): string[] =>
    columns.filter((node) => isFlat(node) && test(node.element)).map(({ element }) => element.name);
  const foreign = columns.flatMap((column) =>
    leavesOf(column).flatMap(({ element }) => {
      const what = isNanos(element) && !isFlat(column) ? 'nested times in nanoseconds' : foreignType(element);
      return what ? [`Parquet with ${what} in its column ${JSON.stringify(column.element.name)}`] : [];
    }),
  );
  const chunks = metadata.row_groups.flatMap((group) => group.columns);
  if (chunks.some((chunk) => chunk.meta_data?.codec === 'BROTLI'))
    foreign.push(translatable('Parquet compressed with Brotli'));
  return { nanos: namesOf(isNanos), widened: namesOf(isSmallUnsigned), foreign: foreign.at(0) };
}

function isFlat({ children, element }: SchemaTree): boolean {
  return children.length === 0 && element.repetition_type !== 'REPEATED';
}

function leavesOf(node: SchemaTree): SchemaTree[] {
  return node.children.length > 0 ? node.children.flatMap(leavesOf) : [node];
}

function isNanos({ logical_type: logical }: SchemaElement): boolean {
  return logical?.type === 'TIMESTAMP' && logical.unit === 'NANOS';
}

function isSmallUnsigned({ converted_type: label, logical_type: logical }: SchemaElement): boolean {
  if (logical?.type === 'INTEGER') return !logical.isSigned && logical.bitWidth < 32;
  return label === 'UINT_8' || label === 'UINT_16';
}

function foreignType({ converted_type: label, logical_type: logical }: SchemaElement): string | undefined {
  if (logical?.type === 'TIME' || label?.startsWith('TIME_')) return 'times of day';
  if (logical?.type === 'UUID') return 'UUIDs';
  return logical?.type === 'FLOAT16' ? '16-bit floats' : undefined;
}
