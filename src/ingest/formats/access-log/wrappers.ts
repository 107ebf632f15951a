// Docker, journald and log shippers put the line that a server wrote into a JSON object.
import { parseObject } from '../json/flatten';

const WRAPPER_KEYS = ['log', 'MESSAGE', 'message', 'textPayload'];

/** The key under which most of these records hold a line of text, if there is one. */
export function wrapperKey(texts: readonly string[]): string | undefined {
  const objects = texts.map((text) => (text.trimStart().startsWith('{') ? parseObject(text) : undefined));
  const holding = (key: string): number =>
    objects.filter((object) => typeof object?.[key] === 'string').length;
  return WRAPPER_KEYS.find((key) => 2 * holding(key) > texts.length);
}

export function unwrapped(text: string, key: string): string {
  const inner = parseObject(text)?.[key];
  return typeof inner === 'string' ? inner.trimEnd() : text;
}
