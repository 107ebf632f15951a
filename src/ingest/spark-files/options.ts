// Spark's options for reading files. As in Spark, a name that the format does not have is passed over.
import { isTimeZone, reason, ShufflebookError, type FileRequest } from '../../engine';
import type { FormatName, Options, Reading } from './contract';

const ALIASES = { delimiter: 'sep', charset: 'encoding' };

/** Options that would change the answer and are not obeyed, each with the values at which it changes nothing. */
type Unsupported = Readonly<Record<string, RegExp>>;

const NEVER = /(?!)/;
const FALSE = /^false$/i;
const TRUE = /^true$/i;
const ANY_FORMAT: Unsupported = {
  modifiedBefore: NEVER,
  modifiedAfter: NEVER,
  ignoreCorruptFiles: FALSE,
  ignoreMissingFiles: FALSE,
};
const PARSED: Unsupported = {
  locale: /^en([-_]US)?$/i,
  singleVariantColumn: NEVER,
  enableDateTimeParsingFallback: FALSE,
};
const UNSUPPORTED: Readonly<Record<FormatName, Unsupported>> = {
  text: {},
  csv: { ...PARSED, unescapedQuoteHandling: /^STOP_AT_DELIMITER$/i, charToEscapeQuoteEscaping: NEVER },
  json: {
    ...PARSED,
    prefersDecimal: FALSE,
    allowComments: FALSE,
    allowSingleQuotes: TRUE,
    allowBackslashEscapingAnyCharacter: FALSE,
  },
  parquet: { datetimeRebaseMode: /^(CORRECTED|EXCEPTION)$/i, int96RebaseMode: /^(CORRECTED|EXCEPTION)$/i },
};

export function readingOf(request: FileRequest): Reading {
  const format = request.format.toLowerCase();
  if (!isFormat(format)) {
    throw new ShufflebookError(
      'unsupported',
      reason(
        'DATA_SOURCE_NOT_FOUND',
        'The format {format} is not supported. Files can be read as text, csv, json or parquet.',
        { format: request.format },
      ),
    );
  }
  const options: Record<string, string | undefined> = { ...request.options };
  for (const [alias, name] of Object.entries(ALIASES)) options[name] ??= options[alias];
  for (const [option, harmless] of Object.entries({ ...ANY_FORMAT, ...UNSUPPORTED[format] })) {
    const value = options[option.toLowerCase()];
    if (value === undefined || harmless.test(value)) continue;
    throw new ShufflebookError(
      'unsupported',
      reason('UNSUPPORTED_OPTION', 'The option `{option}` = {value} is not supported. Read without it.', {
        option,
        value,
      }),
    );
  }
  if (options.linesep === '') throw invalidOption('lineSep', '', 'at least one character');
  const timeZone = options.timezone ?? request.timeZone;
  if (!isTimeZone(timeZone)) throw invalidOption('timeZone', timeZone, 'a time zone, such as Europe/Paris');
  return { format, options, timeZone };
}

function isFormat(name: string): name is FormatName {
  return Object.hasOwn(UNSUPPORTED, name);
}

export function invalidOption(option: string, value: string, wanted: string): ShufflebookError {
  return new ShufflebookError(
    'parameter',
    reason('INVALID_OPTION', "The option `{option}` must be {wanted}, but is '{value}'.", {
      option,
      wanted,
      value,
    }),
  );
}

export function flag(options: Options, name: string, otherwise = false): boolean {
  const value = options[name.toLowerCase()];
  if (value === undefined) return otherwise;
  if (!TRUE.test(value) && !FALSE.test(value)) throw invalidOption(name, value, 'true or false');
  return TRUE.test(value);
}

/** An empty one turns the feature off. */
export function character(options: Options, name: string, otherwise: string): string {
  const value = options[name] ?? otherwise;
  if (value.length > 1) throw invalidOption(name, value, 'one character');
  return value === '\0' ? '' : value;
}
