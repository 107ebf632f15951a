// Expressions that read a line as Hive's LazySimpleSerDe does: a missing or unreadable value is null.
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { INT, type DataType, type Field } from '../../../core/types';
import type { RowFormat } from '../../../contract/catalog-statements';
import { literal, nextId, type Expr, type Variable } from '../../../contract/plan/expression';
import type { Environment } from '../../../functions/binding/binding';
import { call, cast, int, text } from '../../../sql/plan/build';

/** Deeper levels take the control characters that follow the third default. */
const DEEPER_SEPARATORS = ['\x04', '\x05', '\x06', '\x07', '\x08'];
/** Noncharacters from here on stand in for escaped characters while a line is split. */
const FIRST_STAND_IN = 0xfdd0;

const WHOLE_NUMBER = '^([+-]?\\d+)(?:\\.\\d*)?$';
const TIMESTAMP = '^\\s*(\\d+-\\d+-\\d+ \\d+:\\d+:[\\d.]+)\\s*$';
/** Where Hive reads less than a cast does. The first group is the value. */
const SPELLINGS: Partial<Record<DataType['kind'], string>> = {
  boolean: '(?i)^(true|false)$',
  tinyint: WHOLE_NUMBER,
  smallint: WHOLE_NUMBER,
  int: WHOLE_NUMBER,
  bigint: WHOLE_NUMBER,
  decimal: '^(\\S+)$',
  date: '^(\\d+-\\d+-\\d+)$',
  timestamp: TIMESTAMP,
  timestamp_ntz: TIMESTAMP,
};

export class DelimitedText {
  readonly #separators: readonly string[];
  readonly #escaped: readonly (readonly [plain: string, standIn: string])[];

  constructor(
    private readonly format: RowFormat & { kind: 'delimited' },
    private readonly env: Environment,
  ) {
    const { separators, escape } = format;
    this.#separators = [...separators, ...DEEPER_SEPARATORS];
    const special = escape ? [escape, ...separators] : [];
    this.#escaped = special.map((plain, i) => [plain, String.fromCharCode(FIRST_STAND_IN + i)]);
  }

  fieldsOf(line: Expr): Expr {
    const hidden = this.#escaped.reduce(
      (expr, [plain, standIn]) => call('replace', expr, text(this.format.escape + plain), text(standIn)),
      line,
    );
    return this.#split(hidden, 0);
  }

  column(fields: Expr, index: number, { type, declared = type }: Field): Expr {
    return cast(this.#value(call('get', fields, int(index)), declared, 1), type);
  }

  #split(value: Expr, level: number, limit = -1): Expr {
    const separator = this.#separators.at(level);
    if (!separator)
      throw new ShufflebookError(
        'unsupported',
        reason('UNSUPPORTED_LOAD_DATA', 'A column is nested more deeply than delimited text has separators.'),
      );
    return call('split', value, text(separator.replace(/[\\^$.|?*+()[\]{}]/, '\\$&')), int(limit));
  }

  #value(written: Expr, type: DataType, level: number): Expr {
    const present = call('nullif', written, text(this.format.nullText));
    const items = (): Expr =>
      call(
        'filter',
        this.#split(present, level),
        lambda([present.type], () => call('not', call('=', present, text('')))),
      );
    switch (type.kind) {
      case 'array':
        return call(
          'transform',
          items(),
          lambda([present.type], (item) => this.#value(item, type.element, level + 1)),
        );
      case 'struct': {
        const parts = this.#split(present, level);
        const args = type.fields.flatMap((field, i) => [
          text(field.name),
          this.#value(call('get', parts, int(i)), field.type, level + 1),
        ]);
        return call('case', call('isnotnull', present), call('named_struct', ...args));
      }
      case 'map': {
        const part = (item: Expr, i: number): Expr =>
          this.#value(
            call('get', this.#split(item, level + 1, 2), int(i)),
            i === 0 ? type.key : type.value,
            level + 2,
          );
        const keys = call(
          'transform',
          items(),
          lambda([present.type], (item) => part(item, 0)),
        );
        // Of two entries with one key the first counts, and an entry without a key is left out.
        const isFirst = lambda([present.type, INT], (item, i) =>
          call('=', call('array_position', keys, part(item, 0)), call('+', i, int(1))),
        );
        const entry = lambda([present.type], (item) =>
          call('named_struct', text('key'), part(item, 0), text('value'), part(item, 1)),
        );
        return call('map_from_entries', call('transform', call('filter', items(), isFirst), entry));
      }
      default:
        return this.#scalar(this.#unescaped(present), type);
    }
  }

  #unescaped(value: Expr): Expr {
    const { escape } = this.format;
    if (!escape) return value;
    return this.#escaped.reduce(
      (expr, [plain, standIn]) => call('replace', expr, text(standIn), text(plain)),
      call('replace', value, text(escape), text('')),
    );
  }

  #scalar(value: Expr, type: DataType): Expr {
    if (type.kind === 'string') return type.limit ? call('left', value, int(type.limit.length)) : value;
    if (type.kind === 'void') return literal(type, null);
    const pattern = SPELLINGS[type.kind];
    return cast(
      pattern ? call('regexp_extract', value, text(pattern), int(1)) : value,
      type,
      this.env,
      'try',
    );
  }
}

function lambda(types: readonly DataType[], bodyOf: (...parameters: Expr[]) => Expr): Expr {
  const parameters = types.map((type): Variable => ({ kind: 'variable', id: nextId(), name: 'item', type }));
  const body = bodyOf(...parameters);
  return { kind: 'lambda', type: body.type, parameters, body };
}
