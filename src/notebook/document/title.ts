// A notebook's title is its first top-level heading, so that it travels with the file.
import { Lexer, type Token, type Tokens } from 'marked';
import { t } from '#messages';

const UNTITLED = t('Untitled notebook');
const FRONT_MATTER = /^---\n(?:.*\n)*?---\n*/;

function findHeading(text: string): { start: number; end: number; token: Token } | undefined {
  let start = 0;
  for (const token of Lexer.lex(text)) {
    if (token.type === 'heading' && token.depth === 1) {
      start = text.indexOf(token.raw, start);
      return { start, end: start + token.raw.trimEnd().length, token };
    }
    start += token.raw.length;
  }
  return undefined;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' };

/** The words that a reader sees, without their markup. */
function plainText(token: Token): string {
  if ('tokens' in token && token.tokens) return token.tokens.map(plainText).join('');
  if (token.type === 'html' || !('text' in token)) return '';
  const text = String(token.text);
  return token.type === 'text'
    ? text.replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name: string) => ENTITIES[name])
    : text;
}

export function hasTitle(text: string): boolean {
  return findHeading(text) !== undefined;
}

export function titleOf(text: string): string {
  const heading = findHeading(text);
  return (heading && plainText(heading.token).trim()) || UNTITLED;
}

/** The title with a label after it, and with its markup kept. */
export function withLabel(text: string, label: string): string {
  const heading = findHeading(text);
  const words = (heading?.token as Tokens.Heading | undefined)?.text;
  if (!heading || !words) return withTitle(text, `${UNTITLED} (${label})`);
  const end = text.lastIndexOf(words, heading.end - words.length) + words.length;
  return `${text.slice(0, end)} (${label})${text.slice(end)}`;
}

/** Plain words as one line of Markdown that shows just them. */
export function asMarkdown(words: string): string {
  return words
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_~[\]<&#]/g, '\\$&');
}

export function withTitle(text: string, title: string): string {
  const line = `# ${asMarkdown(title)}`;
  const heading = findHeading(text);
  if (heading) return text.slice(0, heading.start) + line + text.slice(heading.end);
  return text.replace(FRONT_MATTER, (frontMatter) => `${frontMatter.trimEnd()}\n\n${line}\n\n`);
}
