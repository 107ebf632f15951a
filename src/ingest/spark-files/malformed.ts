// What becomes of a CSV or JSON record that does not fit the schema.
import { reason, ShufflebookError, typeName, type Field, type Schema, type Value } from '../../engine';
import { inputError, type SourceFile } from '../contract/source-file';
import type { Options, Reading } from './contract';
import { invalidOption } from './options';

const MODES = ['PERMISSIVE', 'DROPMALFORMED', 'FAILFAST'] as const;
const QUOTED_CHARACTERS = 200;

export function modeOf({ mode = 'PERMISSIVE' }: Options): (typeof MODES)[number] {
  const known = MODES.find((each) => each === mode.toUpperCase());
  if (!known) throw invalidOption('mode', mode, 'PERMISSIVE, DROPMALFORMED or FAILFAST');
  return known;
}

export function corruptColumn(options: Options): string {
  return options.columnnameofcorruptrecord ?? '_corrupt_record';
}

export function malformedRecord({ name }: SourceFile, text: string, fault: string): ShufflebookError {
  const record = text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text;
  const why =
    '[MALFORMED_RECORD_IN_PARSING] {fault} in the record {record}. The mode PERMISSIVE reads it with nulls.';
  return inputError(name, reason('MALFORMED_RECORD_IN_PARSING', why, { fault, record }));
}

export function misfit({ name, type }: Field): string {
  return `\`${name}\` is no ${typeName(type).toUpperCase()}`;
}

export function unsupportedColumn({ name, type }: Field, { format }: Reading): ShufflebookError {
  return new ShufflebookError(
    'analysis',
    reason(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      'The format {format} cannot give `{name}` the type {type}.',
      {
        format,
        name,
        type: typeName(type).toUpperCase(),
      },
    ),
  );
}

/** Gathers rows as the mode says. */
export class ParsedRows {
  /** The schema without the column for corrupt records. */
  readonly fields: Schema;
  readonly #mode: ReturnType<typeof modeOf>;
  readonly #corruptAt: number;
  readonly #rows: Value[][] = [];

  constructor(schema: Schema, reading: Reading) {
    this.#mode = modeOf(reading.options);
    this.#corruptAt = schema.findIndex(({ name }) => name === corruptColumn(reading.options));
    this.fields = schema.filter((_, i) => i !== this.#corruptAt);
    if (this.#corruptAt >= 0 && schema[this.#corruptAt].type.kind !== 'string')
      throw unsupportedColumn(schema[this.#corruptAt], reading);
  }

  /** `values` are those of `fields`, as far as they could be read. */
  add(values: Value[], file: SourceFile, text: string, fault: string | undefined): void {
    if (fault !== undefined && this.#mode === 'FAILFAST') throw malformedRecord(file, text, fault);
    if (fault !== undefined && this.#mode === 'DROPMALFORMED') return;
    if (this.#corruptAt >= 0) values.splice(this.#corruptAt, 0, fault === undefined ? null : text);
    this.#rows.push(values);
  }

  take(): Value[][] {
    return this.#rows.splice(0);
  }
}
