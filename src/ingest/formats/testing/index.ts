// Small files made in memory, and all that the readers find in them.
import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import type { Container, ContainerRecord, OpenOptions } from '../../contract/container';
import type { SourceFile } from '../../contract/source-file';
import { formats } from '..';

export function fileWith(content: string | Uint8Array, name = 'data'): SourceFile {
  const blob = new Blob([content as BlobPart]);
  return { name, size: blob.size, content: blob };
}

/** The `types.*` files hold the same two rows, as pyarrow writes them. */
export function fixture(name: string): Uint8Array {
  return readFileSync(new URL(name, import.meta.url));
}

export function zipOf(members: Readonly<Record<string, string>>): Uint8Array {
  const entries = Object.entries(members).map(([name, text]) => [name, strToU8(text)] as const);
  return zipSync(Object.fromEntries(entries), { mtime: '2024-03-01' });
}

export function tarOf(members: Readonly<Record<string, string>>): Uint8Array {
  const blocks = Object.entries(members).map(([name, text]) => {
    const size = Buffer.byteLength(text);
    const block = Buffer.alloc(512 * (1 + Math.ceil(size / 512)));
    const fields = { 0: name, 124: size.toString(8), 148: ' '.repeat(8), 156: '0', 257: 'ustar\u000000' };
    for (const [at, field] of Object.entries(fields)) block.write(field, Number(at));
    block.write(block.reduce((sum, byte) => sum + byte).toString(8), 148);
    block.write(text, 512);
    return block;
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** Its cell styles are 0 general, 1 a date, 2 a date and time, 3 a number of days and 4 a time of day. */
export function workbookOf(sheets: Readonly<Record<string, string>>, properties = ''): Uint8Array {
  const names = Object.keys(sheets);
  const link = (id: string, type: string): string =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${id}.xml"/>`;
  const links = [
    link('s', 'sharedStrings'),
    link('f', 'styles'),
    ...names.map((name) => link(name, 'worksheet')),
  ];
  return zipOf({
    'xl/workbook.xml': `<workbook>${properties}${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join('')}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
    'xl/s.xml':
      '<sst><si><t>day</t></si><si><r><t>火</t></r><r><t>锅 &amp; co</t></r><rPh><t>huo</t></rPh></si></sst>',
    'xl/f.xml': `<styleSheet>
      <numFmts><numFmt numFmtId="164" formatCode="yyyy/m/d\\ h:mm"/><numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs>${[0, 14, 164, 165, 21].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs>
    </styleSheet>`,
    ...Object.fromEntries(
      names.map((name) => [
        `xl/${name}.xml`,
        `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  });
}

/** The records of all pieces, numbered from the start of the file. Nothing if no format claims it. */
export async function readAll(
  content: string | Uint8Array,
  options: Partial<OpenOptions> = {},
): Promise<(Container & { records: ContainerRecord[]; otherColumns: string[] }) | undefined> {
  const file = fileWith(content);
  const container = await formats.open(file, { pieceBytes: 1 << 20, ...options });
  if (!container) return undefined;
  const records: ContainerRecord[] = [];
  const otherColumns = new Set<string>();
  let before = 0;
  for (const piece of container.pieces) {
    let lines = 0;
    for await (const chunk of formats.read(file, structuredClone(piece), container.columns)) {
      for (const record of chunk.records) records.push({ ...record, line: before + record.line });
      chunk.otherColumns?.forEach((name) => otherColumns.add(name));
      lines = chunk.lines;
    }
    before += lines;
  }
  return { ...container, records, otherColumns: [...otherColumns] };
}
