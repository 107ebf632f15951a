import { clipped, fieldsOf } from './fields';

const HIDDEN = '(hidden)';
const WORDS = 'secret|passw(?:or)?d|passphrase|pwd|token|credential|(?:access|account|api|private)[._-]?key';
const SECRET_KEY = new RegExp(
  `${WORDS}|authorization|connection[._-]?string|jaas|[._](?:sas|key|pass)(?:[._]|$)`,
  'i',
);
/** `password=x` in a URL, a JVM option or a plan, `PASSWORD 'x'` in SQL, and the `sig=x` of a signed URL. */
const ASSIGNED = new RegExp(
  `((?:${WORDS}|[?&]sig)s?['"]?(?: ?(?:=|->) ?| ?: ?(?=['"])| (?=')))(?:'[^']{0,999}'|"[^"]{0,999}"|[^\\s&;,)\\]]+)`,
  'gi',
);
const IN_URL = /(:\/\/[^\s/:@]{1,200}:)[^\s@]{1,200}@/g;
const MAX_SETTING_LENGTH = 2000;

/** A text of the log as it may be shown and stored. */
export function safeText(value: unknown, length: number): string {
  if (typeof value !== 'string') return '';
  // Some more than is kept, so that a secret is not cut off from the marks that show it.
  const start = value.slice(0, length + 1000);
  return clipped(start.replace(ASSIGNED, `$1${HIDDEN}`).replace(IN_URL, `$1${HIDDEN}@`), length);
}

export function safeSettings(
  settings: unknown,
  wanted: (key: string) => boolean = () => true,
): Record<string, string> {
  const entries = Object.entries(fieldsOf(settings)).filter(([key]) => wanted(key));
  return Object.fromEntries(
    entries.map(([key, value]) => [
      key,
      SECRET_KEY.test(key) && value !== 'true' && value !== 'false'
        ? HIDDEN
        : safeText(value, MAX_SETTING_LENGTH),
    ]),
  );
}
