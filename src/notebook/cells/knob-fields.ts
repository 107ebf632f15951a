// Converts between an input cell's text and the fields of its form.
import type { Knob, KnobValue } from '../document/knob';

export interface KnobFields {
  readonly type: Knob['type'];
  readonly label: string;
  readonly variable: string;
  readonly setting: string;
  readonly group: string;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly choices: string;
  readonly value: KnobValue;
}

export function knobFields(knob: Knob): KnobFields {
  const { type, label, variable = '', setting = '', group = '', value } = knob;
  const { min, max, step } = knob.type === 'slider' ? knob : { min: 0, max: 100, step: 1 };
  const choices = knob.type === 'select' ? knob.options.join(', ') : 'a, b';
  return { type, label, variable, setting, group, min, max, step, choices, value };
}

/** The changes that the typed fields make. A new kind, range or list of options may change the value too. */
export function knobChanges(typed: Partial<KnobFields>, start: KnobFields): object {
  const { label, variable, setting, group, ...shape } = typed;
  const absent = { min: undefined, max: undefined, step: undefined, options: undefined };
  return {
    ...(label !== undefined && { label }),
    ...(variable !== undefined && { variable: variable.trim() || undefined }),
    ...(setting !== undefined && { setting: setting.trim() || undefined }),
    ...(group !== undefined && { group: group.trim() || undefined }),
    ...(Object.keys(shape).length > 0 && { ...absent, ...shapeOf({ ...start, ...shape }) }),
  };
}

function shapeOf({ type, min, max, step, choices, value }: KnobFields): object {
  if (type === 'toggle') return { type, value: value === true };
  if (type === 'text') return { type, value: String(value) };
  if (type === 'slider') {
    return {
      type,
      min,
      max,
      step,
      value: typeof value === 'number' ? Math.min(max, Math.max(min, value)) : min,
    };
  }
  const texts = choices.split(',').map((text) => text.trim());
  const options: (string | number)[] = texts.every((text) => String(Number(text)) === text)
    ? texts.map(Number)
    : texts;
  return { type, options, value: options.find((option) => option === value) ?? options[0] };
}
