// Each variant's own part of a compare cell's text, to show and edit in its column. Any text is taken, valid or not.
import { HEADING, languageIn, type Language } from './source';

export interface VariantText {
  readonly name: string;
  /** Of its heading. The text starts on the next. */
  readonly line: number;
  readonly language: Language;
  /** Without the blank line that parts it from the next section. */
  readonly text: string;
}

interface Extent {
  readonly kind: string;
  readonly words: readonly string[];
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

export function variantTexts(source: string): VariantText[] {
  const lines = source.split(/\r?\n/);
  const extents = extentsOf(lines);
  const shared = languageIn(extents.find(({ kind }) => kind === 'shared')?.words ?? []);
  return extents
    .filter(({ kind }) => kind === 'variant')
    .map(({ name, words, start, end }) => ({
      name: name || (words.find((word) => word.startsWith('strategy='))?.split('=')[1] ?? ''),
      line: start,
      language: languageIn(words) ?? shared ?? 'sql',
      text: lines.slice(start, end < lines.length && lines[end - 1] === '' ? end - 1 : end).join('\n'),
    }));
}

/** `line` is that of the variant's heading. */
export function withVariantText(source: string, line: number, text: string): string {
  const lines = source.split(/\r?\n/);
  const extent = extentsOf(lines).find(({ start }) => start === line);
  if (!extent) return source;
  const following = lines.slice(extent.end);
  return [...lines.slice(0, line), text, ...(following.length > 0 ? ['', ...following] : [])].join('\n');
}

/** Whether it has variants that only running it can name. */
export function expandsStrategies(source: string): boolean {
  return extentsOf(source.split(/\r?\n/)).some(({ kind }) => kind === 'strategies');
}

function extentsOf(lines: readonly string[]): Extent[] {
  const headings = lines.flatMap((line, at) => {
    const [, kind, words, name = ''] = HEADING.exec(line) ?? [];
    return kind ? { kind, words: words.split(/\s+/), name: name.trim(), start: at + 1 } : [];
  });
  return headings.map((heading, i) => ({
    ...heading,
    end: (headings.at(i + 1)?.start ?? lines.length + 1) - 1,
  }));
}
