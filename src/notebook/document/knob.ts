// An input cell's text: a slider, a select, a toggle or a text field, with its position and what it sets.
import * as v from 'valibot';
import { phrase, translatable } from '../../engine';
import { parseSpec } from './json-spec';

export type KnobValue = string | number | boolean;

/** JavaScript's own words, and the names that a cell is given. */
const TAKEN = new Set(
  (
    'arguments await break case catch class const continue debugger default delete do else enum eval export ' +
    'extends false finally for function if implements import in instanceof interface let new null package ' +
    'private protected public return static super switch this throw true try typeof undefined var void while ' +
    'with yield console figure print sc sql startClock'
  ).split(' '),
);

const number = v.pipe(v.number(), v.finite());
const choice = v.union([v.string(), number]);
const common = {
  label: v.string(),
  /** Neighbouring inputs that have the same group are folded together, under this title. */
  group: v.optional(v.string()),
  variable: v.optional(
    v.pipe(
      v.string(),
      v.regex(/^[a-z]\w*$/i, 'Use letters, digits and underscores, a letter first'),
      v.check((name) => !TAKEN.has(name), translatable('JavaScript cells already use this word')),
    ),
  ),
  setting: v.optional(
    v.pipe(v.string(), v.regex(/^\w+(\.\w+)+$/, 'Use a key such as spark.sql.shuffle.partitions')),
  ),
};

const KnobSpec = v.pipe(
  v.variant('type', [
    v.strictObject({
      type: v.literal('slider'),
      ...common,
      min: number,
      max: number,
      step: v.pipe(number, v.gtValue(0, 'It must be above 0')),
      value: number,
    }),
    v.strictObject({ type: v.literal('select'), ...common, options: v.array(choice), value: choice }),
    v.strictObject({ type: v.literal('toggle'), ...common, value: v.boolean() }),
    v.strictObject({ type: v.literal('text'), ...common, value: v.string() }),
  ]),
  v.check(
    (knob) => Boolean(knob.variable ?? knob.setting),
    translatable('An input needs a "variable" or a "setting"'),
  ),
  v.check(
    (knob) => knob.type !== 'slider' || (knob.min <= knob.value && knob.value <= knob.max),
    translatable("A slider's value must lie between its min and its max"),
  ),
  v.check(
    (knob) => knob.type !== 'select' || knob.options.includes(knob.value),
    translatable("A select's value must be one of its options"),
  ),
);

export type Knob = v.InferOutput<typeof KnobSpec>;

export function parseKnob(source: string): Knob {
  return parseSpec(phrase('an input'), KnobSpec, source);
}
