import { reason, ShufflebookError, STRING } from '../../engine';
import type { FileFormat, Options } from './contract';
import { unsupportedColumn } from './malformed';
import { flag } from './options';
import { linesAreSplittable, linesOf, wholeText } from './split-text';

export const TEXT_SCHEMA = [{ name: 'value', type: STRING }];

/** Spark reads text as UTF-8, whatever `encoding` says. */
function lineOptions({ linesep }: Options): Options {
  return { linesep };
}

export const text: FileFormat = {
  splittable: ({ options }) => !flag(options, 'wholetext') && linesAreSplittable(lineOptions(options)),

  schemaOf: async () => TEXT_SCHEMA,

  check(schema, reading) {
    if (schema.length !== 1) {
      const why = reason(
        'TEXT_DATA_SOURCE_WITH_MULTI_COLUMNS',
        'A text file has one column. Read it as csv for more.',
      );
      throw new ShufflebookError('analysis', why);
    }
    if (schema[0].type.kind !== 'string') throw unsupportedColumn(schema[0], reading);
  },

  async *rows(split, { options }) {
    if (flag(options, 'wholetext')) return yield [[await wholeText(split, {}, true)]];
    for await (const lines of linesOf(split, lineOptions(options))) yield lines.map((line) => [line]);
  },
};
