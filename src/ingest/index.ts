export type * from './contract/api';
export { importFiles, previewFiles, readOnDriver } from './import-files';
export { fieldsOf } from './layouts/mapping';
export { charsetChoice, charsetOf } from './text/charsets';
export { OpenQuestion } from './contract/question';
export { isTypedTable, type FieldPosition, type FileColumn } from './rows/format';
export { TRIMMED_TEXTS } from './rows/cell-reader';
export { PLACEHOLDERS } from './rows/placeholders';
export { SPELLINGS } from './rows/times';
export { quoteIdentifier } from './contract/sql-text';
export { exclusively, runInQueue } from './tables/exclusive';
export { fileSources, type FileSource } from './tables/file-sources';
export { identifyUsersSql } from './tables/identify-users';
export { storedIdTypes } from './tables/id-types';
export {
  ANONYMOUS_PREFIX,
  INPUT_FLAGS,
  INPUT_TABLE_NAMES,
  INPUT_TABLES,
  inputSchema,
  isInputTable,
  isSideTable,
  paymentCondition,
  type IdKind,
} from './contract/input-tables';
export { dropTable, renameTable } from './tables/manage';
export { lastOfEachIdSql } from './tables/one-row-per-id';
export {
  ACTIONS_BY_SESSION,
  LAYOUT_TABLES,
  refreshSessionLayout,
  SESSION_CATEGORIES,
  SESSION_DAYS,
  SHARED_KEYS,
} from './tables/session-layout';
export { splitSessionsSql } from './tables/split-sessions';
export { adoptTables, storeTables, type IncomingTable } from './tables/store';
export { claimName, originProperties, rowCount, tableOrigin, tableVersion } from './tables/summaries';
export { tableSummaries } from './tables/table-list';
export {
  fileReader,
  fileWriter,
  sparkFileSources,
  UserFiles,
  type KeptFile,
  type KeepOptions,
} from './spark-files';
export { ingestSources } from './reading/piece-sources';
export { inputError, type SourceFile } from './contract/source-file';
export { decompressed, membersOf, type Member } from './formats/archives/decompress';
