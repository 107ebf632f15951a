// A notebook on disk, with the images and the data files that lie beside it.
import { openAsBlob } from 'node:fs';
import { access, readFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import type { Shufflebook } from '../host/api';
import { MODULES } from '../modules';
import { isSitePath } from '../notebook/document/data-file';
import { IMAGE_TYPES, imageLabel, withImages } from '../notebook/document/images';
import { isBundleName, parseNotebook, type Cell } from '../notebook/document/notebook-file';
import { attempt } from './failure';
import { warn } from './terminal/output';

/** Code, which is left alone, or an inline image. */
const IMAGE = /(`+)[^]*?\1|!\[([^\]]*)\]\(\s*(?:\.\/)?([^)\s]+)(?:\s+"[^"]*")?\s*\)/g;

/** Stores in the text the images that it takes from `folder`. */
export async function withStoredImages(source: string, folder: string): Promise<string> {
  const labels = new Map<string, string>();
  const images = new Map<string, string>();
  for (const [, , , target] of source.matchAll(IMAGE)) {
    const path = target?.replaceAll('%20', ' ');
    const type = path && isSitePath(path) && IMAGE_TYPES[extname(path).slice(1).toLowerCase()];
    if (!type) continue;
    const bytes = await attempt(`read the image ${join(folder, path)}`, () => readFile(join(folder, path)));
    const address = `data:${type};base64,${bytes.toString('base64')}`;
    labels.set(target, imageLabel(address));
    images.set(imageLabel(address), address);
  }
  const text = source.replace(IMAGE, (whole, _, description: string, target: string) =>
    labels.has(target) ? `![${description}][${labels.get(target)}]` : whole,
  );
  return withImages(text, images);
}

export async function withImagesIn(cells: readonly Cell[], folder: string): Promise<Cell[]> {
  return Promise.all(
    cells.map(async (cell) =>
      cell.kind === 'markdown' ? { ...cell, source: await withStoredImages(cell.source, folder) } : cell,
    ),
  );
}

export interface NotebookSource {
  /** Where its data files and images are. */
  readonly folder: string;
  /** Gives the cells, and stores a bundle's tables, except those in `except`. */
  open(shufflebook: Shufflebook, except: readonly string[]): Promise<readonly Cell[]>;
}

/** A Markdown file is parsed at once, so that a bad one fails before the engine starts. */
export async function notebookSource(file: string, ownZone: boolean): Promise<NotebookSource> {
  const folder = dirname(file);
  if (!isBundleName(file)) {
    const { cells } = parseNotebook(await attempt(`read ${file}`, () => readFile(file, 'utf8')), MODULES);
    return { folder, open: async () => cells };
  }
  await attempt(`read ${file}`, () => access(file));
  const bundle = await openAsBlob(file);
  return {
    folder,
    async open(shufflebook, except) {
      const { notebook, tables, timeZone } = await shufflebook.readBundle(bundle);
      // A bundle's zone has been checked to be one, whose name holds no quote.
      if (!ownZone) await shufflebook.sql(`SET TIME ZONE '${timeZone}'`);
      const names = tables.map(({ name }) => name).filter((name) => !except.includes(name));
      (await shufflebook.addBundle(bundle, names)).warnings.forEach(warn);
      return parseNotebook(notebook, MODULES).cells;
    },
  };
}
