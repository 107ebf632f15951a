// The syntax of databases, partitions, ALTER TABLE and LOAD DATA.
import type { Schema } from '../core/types';
import type { Expression, TableName } from './ast';

/** How LOAD DATA reads a Hive table's files. It is stored with the table. */
export type RowFormat =
  | {
      readonly kind: 'delimited';
      /** Between fields, between a collection's items, and between a map's key and value. */
      readonly separators: readonly [string, string, string];
      readonly escape?: string;
      readonly nullText: string;
    }
  /** One of the file reader's formats. */
  | { readonly kind: 'file'; readonly format: string; readonly options: Readonly<Record<string, string>> };

/** In an INSERT, a column without a value is a dynamic partition. */
export type PartitionSpec = readonly { readonly column: string; readonly value?: Expression }[];

export interface LoadData {
  readonly kind: 'load';
  readonly name: TableName;
  readonly path: string;
  readonly overwrite: boolean;
  readonly partition: PartitionSpec;
}

export type TableChange =
  | { readonly kind: 'add-columns'; readonly columns: Schema }
  | { readonly kind: 'rename'; readonly what: 'table' | 'view'; readonly to: TableName }
  | { readonly kind: 'rename-column'; readonly from: string; readonly to: string }
  | {
      readonly kind: 'add-partitions' | 'drop-partitions';
      readonly partitions: readonly PartitionSpec[];
      /** IF NOT EXISTS, or IF EXISTS. */
      readonly lenient: boolean;
    }
  | { readonly kind: 'recover-partitions' }
  /** A key without a value is unset. */
  | { readonly kind: 'properties'; readonly properties: Readonly<Record<string, string | undefined>> };

export type DatabaseStatement = { readonly name: TableName } & (
  | {
      readonly kind: 'create-database';
      readonly ifNotExists: boolean;
      readonly comment: string;
      readonly properties: Readonly<Record<string, string>>;
      readonly hasLocation: boolean;
    }
  | { readonly kind: 'drop-database'; readonly ifExists: boolean; readonly cascade: boolean }
  | { readonly kind: 'describe-database'; readonly extended: boolean }
  | { readonly kind: 'use' }
);
