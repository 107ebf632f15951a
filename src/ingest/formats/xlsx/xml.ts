import { Parser } from 'saxen';
import type { SourceFile } from '../../contract/source-file';
import { unzip, type ZipEntry } from '../archives/zip';
import { asInputError } from '../streams/bytes';

/** Names come without their namespace prefix, which differs from writer to writer. */
export interface XmlHooks {
  open(tag: string, attribute: (name: string) => string | undefined): void;
  close?(tag: string): void;
  text?(text: string): void;
}

/** Parses a part of a workbook, and pauses after each chunk so that the caller can take what its hooks found. */
export async function* parseInSteps(file: SourceFile, part: ZipEntry, hooks: XmlHooks): AsyncIterable<void> {
  const parser = new Parser()
    .on('openTag', (tag, attributes, decode) =>
      hooks.open(localName(tag), (name) => {
        const all = attributes();
        const key = name in all ? name : Object.keys(all).find((other) => localName(other) === name);
        return key === undefined ? undefined : decode(all[key]);
      }),
    )
    .on('closeTag', (tag) => hooks.close?.(localName(tag)))
    .on('text', (text, decode) => hooks.text?.(decode(text)))
    .on('cdata', (text) => hooks.text?.(text));
  const decoder = new TextDecoder();
  try {
    for await (const chunk of unzip(file, part)) {
      parser.write(decoder.decode(chunk, { stream: true }));
      yield;
    }
    parser.end();
  } catch (error) {
    throw asInputError(file, error);
  }
}

export async function parseAll(file: SourceFile, part: ZipEntry | undefined, hooks: XmlHooks): Promise<void> {
  if (!part) return;
  const steps = parseInSteps(file, part, hooks)[Symbol.asyncIterator]();
  while (!(await steps.next()).done);
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Collects a cell's or a shared string's text, which may come in runs, without its phonetic guides. */
export class CellText {
  #text = '';
  #inside = false;
  #phonetic = false;

  /** Takes note of a tag's opening or closing. */
  mark(tag: string, open: boolean): void {
    if (tag === 'rPh') this.#phonetic = open;
    else if (tag === 't' || tag === 'v') this.#inside = open && !this.#phonetic;
  }

  add(text: string): void {
    if (this.#inside) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}
