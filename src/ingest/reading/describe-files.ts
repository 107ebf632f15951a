// What is kept of how a table's files were read.
import { translatable, typeName } from '../../engine';
import type { JsonPiece } from '../formats/json/json';
import type { FileColumn } from '../rows/format';
import { absolutePath, type SourceFile } from '../contract/source-file';
import { mergeSources, type FileSource, type SavedAs } from '../tables/file-sources';
import type { SurveyedFile } from './survey';

export interface ReadFile {
  readonly surveyed: SurveyedFile;
  readonly columns: readonly FileColumn[];
  readonly decimalCommas: readonly boolean[];
}

const OTHER_KINDS = {
  arrow: translatable('an Arrow file'),
  xlsx: translatable('a workbook'),
  'access-log': translatable('an access log'),
};

export function describeFiles(files: readonly ReadFile[], sessionTimeZone: string): FileSource[] {
  const sources = files.map((file) => ({ ...describe(file), sessionTimeZone }));
  const folders = sources.map((source, i) => {
    const { folder } = files[i].surveyed.file;
    return folder === undefined ? source : { ...source, paths: [absolutePath(folder)] };
  });
  const merged = mergeSources(folders);
  // A folder stands for its files only if they are all read alike.
  return merged.length === 1 ? merged : mergeSources(sources);
}

function describe({ surveyed, columns, decimalCommas }: ReadFile): Omit<FileSource, 'sessionTimeZone'> {
  const { file, reading, pieces } = surveyed;
  const { constants, ...format } = surveyed.format;
  const surveys = pieces.map(({ survey }) => survey);
  const { name, size, content } = file.archive ?? file;
  return {
    paths: ['path' in content ? absolutePath(content.path) : name],
    saved: savedAs(surveyed),
    names: surveyed.saved.kind === 'json' && !reading.match ? fieldNames(surveyed) : reading.grid.names,
    format: {
      ...format,
      columns: surveys.some(({ withoutSession }) => withoutSession > 0)
        ? columns.map(withOptionalSession)
        : columns,
    },
    decimalCommas,
    quoting: Object.assign({}, ...surveys.map(({ quoting }) => quoting)),
    spellings: surveys.flatMap((survey) => survey.columns).reduce((all, { spellings }) => all | spellings, 0),
    bytes: size,
    rows: surveys.reduce((sum, { rows }) => sum + rows, 0),
  };
}

/** In the course's layout too, a session of -1 is one that is still to be found. */
function withOptionalSession(column: FileColumn): FileColumn {
  return column.name === 'session_id' ? { ...column, presence: undefined } : column;
}

/** With the keys that only later records have. */
function fieldNames({ format }: SurveyedFile): string[] {
  return format.columns.map(({ name }) => name);
}

function savedAs({ file, saved, reading: { grid } }: SurveyedFile): SavedAs {
  if (file.archive && /\.zstd?$/i.test(file.archive.name)) return other(translatable('compressed with zstd'));
  if (file.archive && (!isGzipped(file) || saved.kind === 'parquet'))
    return other(translatable('in an archive'));
  if (saved.kind !== 'text' && saved.unnestedFrom)
    return other(
      translatable('an event export whose nested values and events Shufflebook puts into columns'),
    );
  switch (saved.kind) {
    case 'text': {
      const { encoding, brackets } = saved;
      if (/^iso-8859-1[04]$/.test(encoding)) return other(`in ${encoding}, an encoding that Java lacks`);
      const headerLine = (grid.header?.line ?? -1) + 1;
      return { kind: 'text', encoding, brackets, delimiter: grid.sample.delimiter, headerLine };
    }
    case 'parquet': {
      const { foreign, ...storage } = saved.storage ?? {};
      return foreign
        ? other(foreign)
        : { kind: 'parquet', types: (saved.types ?? []).map(typeName), ...storage };
    }
    case 'json': {
      const piece = saved.pieces[0] as JsonPiece | undefined;
      if (piece?.framing !== 'lines' || piece.nesting.kind === 'unwrap')
        return other(translatable('JSON, but not JSON Lines'));
      if (piece.encoding !== 'utf-8') return other(translatable('JSON Lines in another encoding than UTF-8'));
      return {
        kind: 'json-lines',
        explode: piece.nesting.kind === 'explode' ? piece.nesting.key : undefined,
      };
    }
    default:
      return other(OTHER_KINDS[saved.kind]);
  }
}

function isGzipped({ name, archive }: SourceFile): boolean {
  return archive?.name === `${name}.gz`;
}

function other(what: string): SavedAs {
  return { kind: 'other', what };
}
