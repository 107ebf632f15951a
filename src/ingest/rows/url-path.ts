// The page that a full URL stands for.

/** The host, then the path, then any fragment that is a route of a single-page app. The Spark job has the same. */
const FULL_URL = /^https?:\/\/[^/?#]*\/?([^?#]*)(?:\?[^#]*)?(#!?\/[^?]*)?.*$/i;

export function isFullUrl(text: string): boolean {
  return FULL_URL.test(text);
}

/** Any other text stays as it is. */
export function urlPath(text: string): string {
  return text.replace(FULL_URL, '/$1$2');
}
