// A data cell's text: a table, and the file on this site that it is read from.
import * as v from 'valibot';
import { phrase, translatable } from '../../engine';
import { parseSpec } from './json-spec';

/** Only names with slashes between them, so that it can lead neither to another host nor out of the site's folder. */
export function isSitePath(path: string): boolean {
  return path.split('/').every((part) => /^[^.\s\\:?#%\p{C}][^\\:?#%\p{C}]*$/u.test(part));
}

const Spec = v.strictObject({
  table: v.optional(
    v.pipe(
      v.string(),
      v.regex(/^[a-z][a-z0-9_]*$/, 'Use lower-case letters, digits and underscores, a letter first'),
    ),
  ),
  file: v.optional(
    v.pipe(
      v.string(),
      v.check(isSitePath, translatable('Give a path on this site, such as data/orders.csv')),
    ),
  ),
});

export type DataFile = v.InferOutput<typeof Spec>;

export function parseDataFile(source: string): DataFile {
  return parseSpec(phrase('a data cell'), Spec, source);
}
