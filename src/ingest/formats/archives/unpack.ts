import { ShufflebookError, reason } from '../../../engine';
import { inputError, type SourceFile } from '../../contract/source-file';
import { chunksOf, type ByteChunks } from '../streams/bytes';
import { gunzip } from './gzip';
import { saveUnpacked } from './scratch';
import { listTar } from './tar';
import { listZip, unzip } from './zip';

/** Office documents are zip files, and are recognised by these members. */
const WORKBOOK = 'xl/workbook.xml';
const OTHER_DOCUMENTS = ['[Content_Types].xml', 'META-INF/manifest.xml', 'Index/Document.iwa'];

export async function unpackGzip(file: SourceFile, signal: AbortSignal | undefined): Promise<SourceFile[]> {
  return [await saveUnpacked(file, file.name.replace(/\.(gz|gzip)$/i, ''), stoppable(gunzip(file), signal))];
}

export async function unpackZstd(file: SourceFile, signal: AbortSignal | undefined): Promise<SourceFile[]> {
  const { unzstd } = await import('./zstd');
  return [await saveUnpacked(file, file.name.replace(/\.zstd?$/i, ''), stoppable(unzstd(file), signal))];
}

/** Nothing for an Excel workbook. */
export async function unpackZip(
  file: SourceFile,
  signal: AbortSignal | undefined,
): Promise<SourceFile[] | undefined> {
  const entries = await listZip(file);
  if (entries.some(({ name }) => name === WORKBOOK)) return undefined;
  if (entries.some(({ name }) => OTHER_DOCUMENTS.includes(name))) {
    throw inputError(
      file.name,
      reason(
        'UNSUPPORTED_FILE_FORMAT',
        'it is an office document, but not an .xlsx workbook. Save it as .xlsx or CSV.',
      ),
    );
  }
  const members: SourceFile[] = [];
  for (const entry of entries.filter(({ name }) => !name.endsWith('/'))) {
    members.push(
      await saveUnpacked(file, memberName(file, entry.name), stoppable(unzip(file, entry), signal)),
    );
  }
  return members;
}

export async function unpackTar(file: SourceFile, signal: AbortSignal | undefined): Promise<SourceFile[]> {
  const members: SourceFile[] = [];
  for (const { name, start, end } of await listTar(file)) {
    members.push(
      await saveUnpacked(file, memberName(file, name), stoppable(chunksOf(file, start, end), signal)),
    );
  }
  return members;
}

/** Without `./`, which would pass for a hidden folder. */
function memberName(archive: SourceFile, path: string): string {
  return [archive.name, ...path.split('/').filter((part) => !/^\.{0,2}$/.test(part))].join('/');
}

async function* stoppable(chunks: ByteChunks, signal: AbortSignal | undefined): ByteChunks {
  for await (const chunk of chunks) {
    if (signal?.aborted)
      throw new ShufflebookError('cancelled', reason('CANCELLED', 'The import was cancelled.'));
    yield chunk;
  }
}
