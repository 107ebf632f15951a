import { phrase } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import { listZip, type ZipEntry } from '../archives/zip';
import { damaged } from '../streams/bytes';
import { numberFormat, type NumberFormat } from './numbers';
import { CellText, parseAll } from './xml';

export interface Sheet {
  readonly name: string;
  readonly part: ZipEntry;
}

/** What all sheets share. */
export interface Workbook {
  /** The visible ones that hold cells. */
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By a cell's style number. */
  readonly formats: readonly NumberFormat[];
  readonly from1904: boolean;
}

export async function openWorkbook(file: SourceFile): Promise<Workbook> {
  const parts = new Map((await listZip(file)).map((entry) => [entry.name, entry]));
  const links: { id?: string; type?: string; part?: ZipEntry }[] = [];
  await parseAll(file, parts.get('xl/_rels/workbook.xml.rels'), {
    open(_, attribute) {
      const path = attribute('Target') ?? '';
      const part = parts.get(path.startsWith('/') ? path.slice(1) : `xl/${path}`);
      links.push({ id: attribute('Id'), type: attribute('Type')?.split('/').at(-1), part });
    },
  });
  const sheets: Sheet[] = [];
  let from1904 = false;
  await parseAll(file, parts.get('xl/workbook.xml'), {
    open(tag, attribute) {
      if (tag === 'workbookPr') from1904 ||= /^(1|true)$/.test(attribute('date1904') ?? '');
      if (tag !== 'sheet' || /hidden/i.test(attribute('state') ?? '')) return;
      const name = attribute('name') ?? '';
      const link = links.find(({ id }) => id === attribute('id'));
      if (!link?.part) throw damaged(file, phrase('the sheet {name} is missing', { name }));
      if (link.type === 'worksheet') sheets.push({ name, part: link.part });
    },
  });
  const linked = (type: string): ZipEntry | undefined => links.find((link) => link.type === type)?.part;
  const strings = await readStrings(file, linked('sharedStrings'));
  return { sheets, strings, formats: await readFormats(file, linked('styles')), from1904 };
}

async function readStrings(file: SourceFile, part: ZipEntry | undefined): Promise<string[]> {
  const strings: string[] = [];
  const cell = new CellText();
  await parseAll(file, part, {
    open: (tag) => cell.mark(tag, true),
    text: (text) => cell.add(text),
    close: (tag) => (tag === 'si' ? strings.push(cell.take()) : cell.mark(tag, false)),
  });
  return strings;
}

async function readFormats(file: SourceFile, part: ZipEntry | undefined): Promise<NumberFormat[]> {
  const codes = new Map<number, string | undefined>();
  const formats: NumberFormat[] = [];
  let section = '';
  await parseAll(file, part, {
    open(tag, attribute) {
      const id = Number(attribute('numFmtId'));
      if (tag === 'numFmts' || tag === 'cellXfs') section = tag;
      if (section === 'numFmts' && tag === 'numFmt') codes.set(id, attribute('formatCode'));
      if (section === 'cellXfs' && tag === 'xf') formats.push(numberFormat(id, codes.get(id)));
    },
    close(tag) {
      if (tag === section) section = '';
    },
  });
  return formats;
}
