import type { FileReport } from '../../../host/api';

/**
 * Where a spreadsheet could see a formula: at the start of a cell, or after what it takes for a separator in
 * another country. A plain negative number is none.
 */
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])(?!-[\d.]+(?:[;\t\r\n]|$))/g;

/** The byte-order mark tells Excel that it is UTF-8. */
export function setAsideCsv(files: readonly FileReport[]): string {
  const rows = files.flatMap(({ name, setAside }) =>
    setAside.map(({ line, cause, text }) =>
      [textCell(name), line, textCell(cause), textCell(text)].join(','),
    ),
  );
  return `\ufeff${['file,line,cause,text', ...rows].join('\r\n')}\r\n`;
}

function textCell(text: string): string {
  return `"${text.replace(FORMULA_START, "$1'").replaceAll('"', '""')}"`;
}
