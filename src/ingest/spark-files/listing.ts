// From a request's paths to the files that Spark would read, each with its `key=value` folders.
import { reason, ShufflebookError } from '../../engine';
import type { SourceFile } from '../contract/source-file';
import { partitionsOf } from '../reading/expand-input';
import type { Options } from './contract';
import { findExactly, findKept, type Root } from './find-kept';
import { findLocal, hasLocalFiles, isHidden } from './find-local';
import { isGlob, nameMatcher } from './glob';
import { flag } from './options';
import type { UserFiles } from './user-files';

const NAMES_LISTED = 20;

export interface ListedFile {
  readonly file: SourceFile;
  readonly folders: readonly (readonly [key: string, value: string])[];
}

/** In the order of the paths, and then of the files' names. `flat` refuses folders in folders, as `textFile` does. */
export async function listPaths(
  userFiles: UserFiles,
  paths: readonly string[],
  options: Options,
  flat: boolean,
): Promise<ListedFile[]> {
  const [kept, output] = [await userFiles.all(), userFiles.output()];
  const recursive = flag(options, 'recursiveFileLookup');
  const wanted = nameMatcher(options.pathglobfilter ?? '*');
  const bases = options.basepath === undefined ? [] : await find(kept, output, options.basepath);
  const listed: ListedFile[] = [];
  for (const path of paths) {
    for (const root of (await find(kept, output, path)).sort(byName)) {
      const base = bases.find(({ name }) => `${root.name}/`.startsWith(`${name}/`));
      if (bases.length > 0 && !base) throw outsideBase(path, options.basepath);
      for (const file of root.files.toSorted(byName)) {
        const parts = file.name.slice(root.name.lastIndexOf('/') + 1).split('/');
        // A folder that is named outright is read whatever it is called.
        if (parts.slice(parts.length > 1 && !isGlob(path) ? 1 : 0).some(isHidden)) continue;
        if (flat && !recursive && parts.length > 2) throw notAFile(`${root.name}/${parts[1]}`);
        const inPartition = partitionsOf(parts.slice(1).join('/')).length > 0;
        if (!(recursive || inPartition || parts.length <= 2) || !wanted(parts[parts.length - 1])) continue;
        listed.push({
          file,
          folders: recursive ? [] : partitionsOf(file.name.slice((base ?? root).name.length)),
        });
      }
    }
  }
  return listed;
}

function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}

/** Without `file://`. */
export function plainPath(given: string): string {
  return given.replace(/^file:(\/\/(localhost)?(?=\/))?(\/(?=[a-z]:))?/i, '');
}

export function isRemote(given: string): boolean {
  return /^([a-z][\w+.-]+:\/|jdbc:)/i.test(plainPath(given)) || /^file:\/\/(?!\/|localhost\/)/i.test(given);
}

async function find(
  kept: readonly SourceFile[],
  output: readonly SourceFile[],
  given: string,
): Promise<Root[]> {
  if (isRemote(given)) throw remote(given);
  const path = plainPath(given);
  const exact = path !== '' && hasLocalFiles() ? await findLocal(path) : findExactly(output, path);
  const roots = exact.length > 0 ? exact : findKept(kept, path);
  if (roots.length === 0) throw notFound(given, kept);
  return roots;
}

function refusal(code: string, template: string, parameters: Record<string, string>): ShufflebookError {
  return new ShufflebookError('input', reason(code, template, parameters));
}

function notFound(path: string, kept: readonly SourceFile[]): ShufflebookError {
  const start = '[PATH_NOT_FOUND] The path {path} does not exist.';
  if (hasLocalFiles()) {
    const hint = /^(file:|\/)/.test(path) ? '' : ' Paths are relative to {folder}.';
    return refusal('PATH_NOT_FOUND', start + hint, { path, folder: process.cwd() });
  }
  const more = kept.length > NAMES_LISTED ? `, and ${kept.length - NAMES_LISTED} more` : '';
  const names = kept.slice(0, NAMES_LISTED).map(({ name }) => name);
  const there = kept.length > 0 ? 'The files here are: {files}.' : 'There are no files here yet.';
  return refusal('PATH_NOT_FOUND', `${start} Drop the file on the page, and keep it as a file. ${there}`, {
    path,
    files: names.join(', ') + more,
  });
}

function remote(path: string): ShufflebookError {
  const advice = hasLocalFiles() ? 'and give its local path' : 'drop it on the page, and give its name';
  return new ShufflebookError(
    'unsupported',
    reason(
      'REMOTE_PATH',
      '{path} is on another system, and nothing is fetched. Download the file, {advice}.',
      {
        path,
        advice,
      },
    ),
  );
}

function notAFile(path: string): ShufflebookError {
  return refusal('NOT_A_FILE', '{path} is a folder, not a file. Read the files in folders with a glob.', {
    path,
  });
}

function outsideBase(path: string, base = ''): ShufflebookError {
  return refusal('INVALID_OPTION', 'The path {path} is not inside the `basePath` {base}.', { path, base });
}
