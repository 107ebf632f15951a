// The kinds of setting. Each reads text as Spark reads a setting of that kind.

export interface Definition<T> {
  readonly type: 'boolean' | 'int' | 'double' | 'bytes' | 'duration' | 'string' | 'enum';
  /** Absent for an optional setting. */
  readonly default?: string;
  readonly meaning: string;
  /** What a value must be, to follow "must be". */
  readonly expected: string;
  /** Undefined for text that is no such value. */
  parse(text: string): T | undefined;
}

export interface Range {
  readonly min?: number;
  readonly max?: number;
}

const BYTE_UNITS = new Map(
  ['', 'k', 'm', 'g', 't', 'p'].flatMap((prefix, power) => [
    [prefix, 1024 ** power] as const,
    [`${prefix}b`, 1024 ** power] as const,
  ]),
);

const TIME_UNITS = new Map(
  Object.entries({ '': 1, us: 0.001, ms: 1, s: 1e3, m: 6e4, min: 6e4, h: 3.6e6, d: 8.64e7 }),
);

export function booleanSetting(fallback: boolean, meaning: string): Definition<boolean> {
  const parse = (text: string): boolean | undefined =>
    /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined;
  return { type: 'boolean', default: String(fallback), meaning, expected: 'true or false', parse };
}

export function intSetting(fallback: number, meaning: string, range: Range = {}): Definition<number> {
  return {
    type: 'int',
    default: String(fallback),
    meaning,
    expected: `a whole number${describeRange(range)}`,
    parse: (text) =>
      /^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? within(Number(text), range) : undefined,
  };
}

export function doubleSetting(fallback: number, meaning: string, range: Range = {}): Definition<number> {
  return {
    type: 'double',
    default: String(fallback),
    meaning,
    expected: `a number${describeRange(range)}`,
    parse: (text) =>
      /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? within(Number(text), range) : undefined,
  };
}

/** In bytes. Give a `min` of -1 where that turns something off. */
export function bytesSetting(
  fallback: string,
  meaning: string,
  range: Range = { min: 0 },
): Definition<number> {
  return {
    type: 'bytes',
    default: fallback,
    meaning,
    expected: `a size such as 512k or 10MB${describeRange(range)}`,
    parse: (text) => within(withUnit(text, BYTE_UNITS), range),
  };
}

/** In milliseconds, as is a number without a unit. */
export function durationSetting(fallback: string, meaning: string): Definition<number> {
  return {
    type: 'duration',
    default: fallback,
    meaning,
    expected: 'a time such as 100ms, 3s or 2min',
    parse: (text) => within(withUnit(text, TIME_UNITS), { min: 0 }),
  };
}

export function stringSetting(
  fallback: string,
  meaning: string,
  rule: Pick<Definition<string>, 'expected' | 'parse'> = { expected: 'text', parse: (text) => text },
): Definition<string> {
  return { type: 'string', default: fallback, meaning, ...rule };
}

export function enumSetting<const T extends string>(
  choices: readonly T[],
  fallback: NoInfer<T>,
  meaning: string,
): Definition<T> {
  const parse = (text: string): T | undefined =>
    choices.find((choice) => choice.toLowerCase() === text.toLowerCase());
  return { type: 'enum', default: fallback, meaning, expected: `one of ${choices.join(', ')}`, parse };
}

/** The same setting without its default: it reads as undefined until it is set. */
export function optional<T>(definition: Definition<T>): Definition<T | undefined> {
  return { ...definition, default: undefined };
}

function withUnit(text: string, units: ReadonlyMap<string, number>): number {
  const match = /^(-?\d+)\s*([a-z]*)$/.exec(text.toLowerCase());
  return match ? Number(match[1]) * (units.get(match[2]) ?? NaN) : NaN;
}

function within(value: number, { min = -Infinity, max = Infinity }: Range): number | undefined {
  return Number.isFinite(value) && value >= min && value <= max ? value : undefined;
}

function describeRange({ min, max }: Range): string {
  if (min === undefined) return max === undefined ? '' : `, at most ${max}`;
  return max === undefined ? `, at least ${min}` : `, from ${min} to ${max}`;
}
