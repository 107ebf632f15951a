// An image is stored in its text cell as a link definition with a data address, so the file stays plain Markdown.
import { digestOf } from '../common/digest';

const DEFINITION = /\n*^\[(image-[0-9a-z]+)\]: (data:image\/[a-z+]+;base64,[\w+/=]+)$/gm;

/** By label. */
export type Images = ReadonlyMap<string, string>;

export const IMAGE_TYPES: Readonly<Record<string, string>> = {
  png: 'image/png',
  jpg: 'image/jpeg',
  jpeg: 'image/jpeg',
  gif: 'image/gif',
  webp: 'image/webp',
  svg: 'image/svg+xml',
};

/** An SVG that is shown as an image runs no script and loads nothing. */
export function isStoredImage(address: string): boolean {
  return Object.values(IMAGE_TYPES).some((type) => address.startsWith(`data:${type};base64,`));
}

export function holdsImages(source: string): boolean {
  return source.includes('data:image/');
}

/** The text for an editor, and the images that it refers to. */
export function withoutImages(source: string): { text: string; images: Images } {
  const images = new Map([...source.matchAll(DEFINITION)].map(([, label, address]) => [label, address]));
  const first = source.search(DEFINITION);
  // The blank line before the definitions is ours, and any more are the author's.
  const ending = first < 0 ? '' : /^\n*/.exec(source.slice(first))?.[0].slice(2);
  return { text: source.replace(DEFINITION, '') + ending, images };
}

/** Adds those of the images that the text refers to. */
export function withImages(text: string, images: Images): string {
  const used = [...images].filter(([label]) => text.includes(`][${label}]`));
  return used.length === 0
    ? text
    : `${text}\n\n${used.map(([label, address]) => `[${label}]: ${address}`).join('\n')}`;
}

/** The same image always gets the same label. */
export function imageLabel(address: string): string {
  return `image-${digestOf(new TextEncoder().encode(address))}`;
}
