// The building blocks of an analysis's parameter schema. Each takes the list of texts that was given for one key,
// which is empty if none was. It throws an `InvalidValue` for what it cannot take.
import * as v from 'valibot';
import { listOf, phrase, type Reason } from '../../engine';
import type { IdKind } from '../../ingest';
import { InvalidValue } from './errors';

export type Parameter<T = unknown> = v.GenericSchema<string[], T>;

/** A `v.object` of `Parameter`s. */
export type ParameterSchema<P> = v.GenericSchema<unknown, P> & { readonly entries: ParameterEntries };

export type ParameterEntries = Readonly<Record<string, Parameter>>;

/** What a parameter's `v.metadata` may say. */
export type ParameterTraits = {
  readonly type?: 'list' | 'integer' | 'date' | 'boolean' | 'condition' | 'text' | 'steps';
  /** Its texts are not split at commas. */
  readonly unsplit?: true;
  /** Other keys under which it may be given. */
  readonly aliases?: readonly string[];
  /** It ends a range: the key of the parameter that starts it. */
  readonly notBefore?: string;
  /** An integer's smallest value. */
  readonly min?: number;
  /** What a list's values are the ids of. */
  readonly ids?: IdKind;
};

export const MIN_INT = -(2 ** 31);
const MAX_INT = 2 ** 31 - 1;

export function traitsOf(parameter: Parameter): ParameterTraits {
  return v.getMetadata(parameter);
}

export function list(traits: ParameterTraits = {}): Parameter<string[]> {
  return v.pipe(v.array(v.string()), v.metadata({ type: 'list', ...traits }));
}

export function date(traits: ParameterTraits = {}): Parameter<string | undefined> {
  const schema = v.pipe(
    v.string(),
    v.regex(/^\d{4}-\d\d?-\d\d?$/),
    v.transform((text) => text.replace(/\b\d\b/g, '0$&')),
    // Date rolls 30 February over into March.
    v.check((text) => new Date(text).toJSON()?.startsWith(text)),
  );
  return single(schema, phrase('a date such as 2019-07-17'), undefined, { type: 'date', ...traits });
}

export function integer<Default extends number | undefined>(
  fallback: Default,
  { min = 0, ...traits }: ParameterTraits = {},
): Parameter<number | Default> {
  const schema = v.pipe(
    v.string(),
    v.regex(/^-?\d+$/),
    v.transform(Number),
    v.minValue(min),
    v.maxValue(MAX_INT),
  );
  return single(schema, phrase('a whole number from {min} to {limit}', { min, limit: MAX_INT }), fallback, {
    type: 'integer',
    min,
    ...traits,
  });
}

/** One name, which may have commas in it. */
export function text(): Parameter<string | undefined> {
  return single(v.string(), phrase('one name'), undefined, { type: 'text', unsplit: true });
}

export function choice<const Option extends string>(
  options: readonly Option[],
  fallback: Option,
): Parameter<Option> {
  const schema = v.pipe(v.string(), v.toLowerCase(), v.picklist(options));
  return single(
    schema,
    phrase('{others} or {last}', { others: listOf(options.slice(0, -1)), last: options[options.length - 1] }),
    fallback,
    {
      type: 'text',
    },
  );
}

/** False unless given. */
export function flag(): Parameter<boolean> {
  const schema = v.pipe(
    v.string(),
    v.regex(/^(true|false)$/i),
    v.transform((text) => /true/i.test(text)),
  );
  return single(schema, phrase('true or false'), false, { type: 'boolean' });
}

/** Refuses the texts unless they pass. */
export function must<T>(test: (texts: T) => boolean, problem: Reason): v.TransformAction<T, T> {
  return v.transform((texts) => {
    if (test(texts)) return texts;
    throw new InvalidValue(problem);
  });
}

function single<T, Default>(
  schema: v.GenericSchema<string, T>,
  expected: Reason,
  fallback: Default,
  traits: ParameterTraits,
): Parameter<T | Default> {
  return v.pipe(
    v.array(v.string()),
    v.transform((texts): T | Default => {
      if (texts.length === 0) return fallback;
      const result = v.safeParse(schema, texts[0]);
      if (result.success && texts.length === 1) return result.output;
      throw new InvalidValue(
        phrase('must be {expected}, but got {given}', { expected, given: JSON.stringify(texts.join()) }),
      );
    }),
    v.metadata(traits),
  );
}
