// A split's CSV records, without blank lines and comments.
import { CsvTokenizer, type CsvRecord } from '../../engine';
import type { Options, Split } from './contract';
import { character, flag, invalidOption } from './options';
import { isBlank, linesOf } from './split-text';

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', r: '\r', b: '\b', f: '\f', u0000: '\0' };

export function tokenizerOf(options: Options): CsvTokenizer {
  const separator = (options.sep ?? ',').replace(
    /\\(u0000|[trbf"'\\])/g,
    (_, escaped: string) => ESCAPES[escaped] ?? escaped,
  );
  if (separator === '') throw invalidOption('sep', '', 'at least one character');
  if (/\\[ux]?\d/.test(separator))
    throw invalidOption('sep', separator, 'the character itself, not its code');
  return new CsvTokenizer({
    separator,
    quote: character(options, 'quote', '"'),
    escape: character(options, 'escape', '\\'),
    ignoreLeadingWhiteSpace: flag(options, 'ignoreLeadingWhiteSpace'),
    ignoreTrailingWhiteSpace: flag(options, 'ignoreTrailingWhiteSpace'),
    multiLine: flag(options, 'multiLine'),
  });
}

export async function* csvRecords(split: Split, options: Options): AsyncIterable<CsvRecord[]> {
  const tokenizer = tokenizerOf(options);
  const comment = character(options, 'comment', '');
  if (tokenizer.dialect.multiLine)
    return yield* spanningRecords(linesOf(split, options, 'as the first'), tokenizer, comment);
  for await (const lines of linesOf(split, options))
    yield lines
      .filter((line) => !isBlank(line) && line[0] !== comment)
      .map((line) => tokenizer.record(line, 0));
}

async function* spanningRecords(
  chunks: AsyncIterable<string[]>,
  tokenizer: CsvTokenizer,
  comment: string,
): AsyncIterable<CsvRecord[]> {
  let rest = '';
  for await (const lines of chunks) {
    if (lines.length === 0) continue;
    const text = `${rest}${lines.join('\n')}\n`;
    const records: CsvRecord[] = [];
    let start = 0;
    while (start < text.length) {
      const record =
        text[start] === '\n' || text[start] === comment ? undefined : tokenizer.record(text, start);
      const end = record ? start + record.text.length : text.indexOf('\n', start);
      // Its quote may be closed in the lines to come.
      if (end === text.length) break;
      if (record) records.push(record);
      start = end + 1;
    }
    rest = text.slice(start);
    yield records;
  }
  if (rest !== '') yield [tokenizer.record(rest.slice(0, -1), 0)];
}
