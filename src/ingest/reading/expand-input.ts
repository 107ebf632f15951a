// From what the user handed over to the files in it: folders are listed and archives unpacked.
import type { FileChoice, InputFile } from '../contract/api';
import { reason } from '../../engine';
import { formats } from '../formats';
import { inputError, listFiles, type SourceFile } from '../contract/source-file';

const MAX_ARCHIVE_DEPTH = 3;

const MARKER = /^(_SUCCESS|_(common_)?metadata|\.DS_Store|Thumbs\.db|desktop\.ini|\..*\.crc)$/;
const COMPANION = /(^|\/)(readme|licen[cs]e)(\.(md|txt|html|pdf))?$/i;
const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

export interface ExpandOptions {
  readonly signal?: AbortSignal;
  /** Hears of a file that cannot be unpacked, which is then passed over. Without it, that is an error. */
  readonly onUnreadable?: (file: SourceFile, error: unknown) => void;
}

export async function expandInput(input: InputFile, options: ExpandOptions): Promise<SourceFile[]> {
  const files = await listFiles(input);
  // A page hands over a dropped folder's files one by one, each named by its path.
  const dropped = !('path' in input.content) && input.name.includes('/');
  if (MARKER.test(input.name) || (dropped && isAuxiliary(input.name.slice(input.name.indexOf('/')))))
    return [];
  const found = await unpackAll(files, input.name, 0, { ...options, members: input.members });
  const folder = 'path' in input.content && found.length === files.length ? input.content.path : undefined;
  return folder === undefined ? found : found.map((file) => ({ ...file, folder }));
}

async function unpackAll(
  files: readonly SourceFile[],
  parent: string,
  depth: number,
  options: ExpandOptions & Pick<InputFile, 'members'>,
): Promise<SourceFile[]> {
  const found: SourceFile[] = [];
  for (const file of files) {
    if (file.name.startsWith(parent) && isAuxiliary(file.name.slice(parent.length))) continue;
    if (options.members?.[file.name] === null) continue;
    const members = await unpack(file, depth, options.signal).catch((error: unknown) => {
      if (!options.onUnreadable) throw error;
      options.onUnreadable(file, error);
      return [];
    });
    const unpacked = members && (await unpackAll(members, file.name, depth + 1, options));
    found.push(...(unpacked?.map((member) => ({ ...member, archive: file })) ?? [file]));
  }
  return found;
}

async function unpack(
  file: SourceFile,
  depth: number,
  signal: AbortSignal | undefined,
): Promise<readonly SourceFile[] | undefined> {
  const members = await formats.unpack(file, signal);
  if (members && depth === MAX_ARCHIVE_DEPTH) {
    throw inputError(
      file.name,
      reason('ARCHIVE_TOO_DEEP', 'archives are nested more than {limit} deep. Unpack it first.', {
        limit: MAX_ARCHIVE_DEPTH,
      }),
    );
  }
  return members;
}

/** What the user chose for a file that was gathered from this input. */
export function choiceFor(input: InputFile, { name }: SourceFile): FileChoice {
  const { members = {} } = input;
  return (Object.hasOwn(members, name) && members[name]) || input;
}

function isAuxiliary(innerPath: string): boolean {
  const names = innerPath.split('/');
  return (
    COMPANION.test(innerPath) || names.some((name) => MARKER.test(name) || /^(_[^=]*$|\.[^.])/.test(name))
  );
}

/** The values that folders named `key=value` give to the rows below them. */
export function partitionsOf(fileName: string): [name: string, value: string][] {
  const pairs = fileName
    .split(/[/\\]/)
    .slice(0, -1)
    .flatMap((folder): [string, string][] => {
      const [, name, value] = /^([\p{L}\p{N}_]+)=(.*)$/u.exec(folder) ?? [];
      if (!name) return [];
      // Hive escapes only ASCII characters.
      const text = value.replace(/%([0-7][\da-f])/gi, (_, hex: string) =>
        String.fromCharCode(parseInt(hex, 16)),
      );
      return [[name, value === NULL_PARTITION ? '' : text]];
    });
  return [...new Map(pairs)];
}
