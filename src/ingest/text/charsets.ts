// The encodings of the WHATWG Encoding Standard, which every browser decodes.
import type { Corrections, Encoding } from '../contract/api';

/** An encoding's name in that standard, in lower case. */
export type Charset = string;

const OWN_NAMES: Readonly<Record<Encoding, string>> = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16LE',
  'utf-16be': 'UTF-16BE',
  gb18030: 'GBK',
  'windows-1252': 'Windows-1252',
};
const NAMES: Readonly<Record<Charset, string>> = {
  ...OWN_NAMES,
  shift_jis: 'Shift_JIS',
  big5: 'Big5',
  macintosh: 'Mac Roman',
  'x-mac-cyrillic': 'Mac Cyrillic',
};
/** Labels that Python, Java and iconv have, and the standard lacks. */
const OTHER_LABELS: Readonly<Record<string, Charset>> = {
  cp874: 'windows-874',
  cp932: 'shift_jis',
  cp936: 'gb18030',
  cp949: 'euc-kr',
  cp950: 'big5',
  eucjp: 'euc-jp',
  euckr: 'euc-kr',
  'latin-1': 'windows-1252',
  macroman: 'macintosh',
  'utf-8-sig': 'utf-8',
};

/** The encoding that a label such as `cp1251` or `SJIS` names, or nothing if it cannot be decoded here. */
export function charsetOf(label: string): Charset | undefined {
  const lower = label.trim().toLowerCase();
  for (const spelling of [lower, lower.replaceAll('_', '-')]) {
    try {
      const { encoding } = new TextDecoder(
        Object.hasOwn(OTHER_LABELS, spelling) ? OTHER_LABELS[spelling] : spelling,
      );
      // Node's GBK lacks the four-byte characters that a browser's has.
      return encoding === 'gbk' ? 'gb18030' : encoding;
    } catch {
      // Not by this spelling.
    }
  }
  return undefined;
}

export function charsetName(charset: Charset): string {
  return NAMES[charset] ?? charset.toUpperCase().replace('WINDOWS', 'Windows');
}

export function chosenCharset({ encoding, charset }: Corrections = {}): Charset | undefined {
  const label = encoding ?? charset;
  return label === undefined ? undefined : charsetOf(label);
}

/** The correction that chooses this encoding. */
export function charsetChoice(charset: Charset): Pick<Corrections, 'encoding' | 'charset'> {
  return Object.hasOwn(OWN_NAMES, charset) ? { encoding: charset as Encoding } : { charset };
}
