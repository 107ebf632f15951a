// Builds a static site: Shufflebook itself, with a trainer's notebooks, their data and a contents page.
import { existsSync } from 'node:fs';
import { copyFile, cp, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { Lexer } from 'marked';
import { inContext, ShufflebookError } from '../engine';
import { MODULES } from '../modules';
import { parseDataFile } from '../notebook/document/data-file';
import {
  MAX_NOTEBOOK_BYTES,
  parseNotebook,
  serializeNotebook,
  type Cell,
} from '../notebook/document/notebook-file';
import { CONTENTS, SITE_META, SITE_NAME, siteFile } from '../notebook/document/site-folder';
import { asMarkdown, titleOf } from '../notebook/document/title';
import { attempt, CommandError, WRONG_CALL } from './failure';
import { makeFolder } from './files';
import { withImagesIn, withStoredImages } from './notebook-source';
import { sealSite } from './seal-site';
import { builtSite } from './site-server';
import { counted, tell, warn } from './terminal/output';

/** Lists the files that a build wrote, so that the next one removes those and no others. */
const WRITTEN = '.shufflebook-files.json';

interface SiteOptions {
  readonly notebooks: string;
  readonly out: string;
  readonly title?: string;
}

interface Page {
  readonly name: string;
  readonly text: string;
  readonly cells: readonly Cell[];
}

function nameOf(file: string): string {
  return file.replace(/\.md$/i, '').toLowerCase().replace(/[ .]+/g, '-');
}

/** A link to another notebook's file, or to a cell of it, becomes the link to its page. */
function withSiteLinks(source: string, files: readonly string[]): string {
  return source.replace(
    /\]\((?:\.\/)?([^)#\s]+\.md)(?:#([a-z][a-z0-9-]*))?\)/gi,
    (whole, target: string, cell?: string) => {
      const file = target.replaceAll('%20', ' ');
      if (!files.includes(file)) return whole;
      return nameOf(file) === CONTENTS ? '](#/site)' : `](#/site/${nameOf(file)}${cell ? `/${cell}` : ''})`;
    },
  );
}

async function readPage(folder: string, file: string, files: readonly string[]): Promise<Page> {
  const [path, name] = [join(folder, file), nameOf(file)];
  if (!SITE_NAME.test(name) || files.some((other) => other !== file && nameOf(other) === name))
    throw new CommandError(
      `Rename ${path}: a notebook's name becomes its link, so it must be its own, of a to z, digits and hyphens.`,
    );
  const source = await attempt(`read ${path}`, () => readFile(path, 'utf8'));
  try {
    const cells = (await withImagesIn(parseNotebook(source, MODULES).cells, folder)).map((cell) =>
      cell.kind === 'markdown' ? { ...cell, source: withSiteLinks(cell.source, files) } : cell,
    );
    const text = serializeNotebook({ cells });
    if (Buffer.byteLength(text) > MAX_NOTEBOOK_BYTES)
      throw new CommandError(`${path} is over 8 MiB with its images.`);
    return { name, text, cells };
  } catch (error) {
    if (!(error instanceof ShufflebookError)) throw error;
    throw new ShufflebookError(error.kind, {
      ...inContext(error.reason, '{path}: {cause}', { path }),
      statesPosition: true,
    });
  }
}

function contentsOf(title: string, pages: readonly Page[]): string {
  const entries = pages.map(({ name, text, cells }) => {
    const prose = cells.find(({ kind, hideOutput }) => kind === 'markdown' && !hideOutput)?.source ?? '';
    const lead = Lexer.lex(prose).find(({ type, raw }) => type === 'paragraph' && !raw.includes('!['));
    return `1. **[${asMarkdown(titleOf(text))}](#/site/${name})**${lead ? `  \n   ${lead.raw.trim().replaceAll('\n', ' ')}` : ''}`;
  });
  return [`# ${asMarkdown(title)}`, ...entries].join('\n\n') + '\n';
}

async function dataFiles(folder: string, pages: readonly Page[], app: string): Promise<string[]> {
  const own = [...(await readdir(app)), 'notebooks'];
  const files = pages.flatMap(({ cells }) =>
    cells.flatMap((cell) => (cell.kind === 'data' && parseDataFile(cell.source).file) || []),
  );
  for (const file of files) {
    const [top] = file.split('/');
    if (own.includes(top.toLowerCase()))
      throw new CommandError(`The site needs the name ${top}. Move ${file} to a folder such as data.`);
    const found = await attempt(`read the data file ${join(folder, file)}`, () => stat(join(folder, file)));
    if (!found.isFile())
      throw new CommandError(`${join(folder, file)} is a folder. Pack its files as one zip file.`);
  }
  return [...new Set(files)];
}

async function clearOut(out: string, sources: readonly string[]): Promise<void> {
  const isInside = (path: string): boolean => !/^\.\.($|[\\/])/.test(path) && !isAbsolute(path);
  if (sources.some((source) => isInside(relative(resolve(out), resolve(source)))))
    throw new CommandError(
      `${out} holds what the site is built from. Give --out another folder.`,
      WRONG_CALL,
    );
  await makeFolder(out);
  if (existsSync(join(out, WRITTEN))) {
    const written = JSON.parse(await readFile(join(out, WRITTEN), 'utf8')) as string[];
    for (const file of written.filter((path) => isInside(relative(out, join(out, path)))))
      await rm(join(out, file), { force: true });
  } else if ((await readdir(out)).some((name) => !name.startsWith('.'))) {
    throw new CommandError(
      `${out} has files, and is not a site that this command built. Give --out an empty or a new folder.`,
      WRONG_CALL,
    );
  }
}

export async function site({ notebooks: folder, out, title: given }: SiteOptions): Promise<void> {
  const app = builtSite();
  const files = (await attempt(`read ${folder}`, () => readdir(folder)))
    .filter((file) => /^[^.].*\.md$/i.test(file) && nameOf(file) !== 'readme')
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  const index = files.find((file) => nameOf(file) === CONTENTS);
  const pages = await Promise.all(
    files.filter((file) => file !== index).map((file) => readPage(folder, file, files)),
  );
  if (pages.length === 0)
    throw new CommandError(`${folder} has no notebooks. They are files that end in .md.`);
  const data = await dataFiles(folder, pages, app);
  const contents = index
    ? withSiteLinks(
        await withStoredImages(
          (await readFile(join(folder, index), 'utf8')).replace(
            /^\uFEFF?(---\r?\nshufflebook:[^]*?\n---)?/,
            '',
          ),
          folder,
        ),
        files,
      )
    : contentsOf(given ?? basename(resolve(folder)), pages);
  const title = (given ?? titleOf(contents)).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const page = (await readFile(join(app, 'index.html'), 'utf8')).replace(
    /<title>.*<\/title>/,
    () => `<title>${title}</title>\n    <meta name="${SITE_META}" content="${title}" />`,
  );
  const texts = new Map([
    ['index.html', page],
    [siteFile(CONTENTS), contents],
    ...pages.map(({ name, text }) => [siteFile(name), text] as const),
  ]);

  await clearOut(out, [folder, app]);
  await attempt(`write ${out}`, async () => {
    const entries = await readdir(app, { recursive: true, withFileTypes: true });
    const copied = entries
      .filter((entry) => entry.isFile())
      .map((entry) => relative(app, join(entry.parentPath, entry.name)));
    await writeFile(join(out, WRITTEN), JSON.stringify([...copied, ...texts.keys(), ...data]));
    await cp(app, out, { recursive: true });
    for (const file of [...texts.keys(), ...data]) await makeFolder(dirname(join(out, file)));
    for (const [file, text] of texts) await writeFile(join(out, file), text);
    for (const file of data) await copyFile(join(folder, file), join(out, file));
    for (const file of await sealSite(out, data)) warn(`${file} is over 25 MiB, which some hosts refuse.`);
  });
  tell(
    `Wrote ${counted(pages.length, 'notebook')} and ${counted(data.length, 'data file')} to ${out}. Try it with: shufflebook serve --site ${out}`,
  );
}
