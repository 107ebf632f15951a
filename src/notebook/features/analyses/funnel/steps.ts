// The parameter `steps`, between the many ways to write it and the form's list.
import * as v from 'valibot';
import { t } from '#messages';
import type { Json } from '../../../../engine';
import { valueText } from '../../../common/format';
import { fieldText, withField, type Param } from '../../../state/parameters';
import { pageLabel } from '../shared/page-label';

/** Keys other than event, page and where are kept, for the analysis to refuse. */
export type Step = Param;

const AS_JSON = v.pipe(v.string(), v.startsWith('{'), v.parseJson());

function stepOfText(text: string): Step {
  const parsed = v.safeParse(AS_JSON, text);
  return parsed.success ? (parsed.output as Step) : { event: text };
}

/** A list, one step, or names joined by commas. */
export function stepsOf(given: Json | undefined): Step[] {
  if (Array.isArray(given)) return given.flatMap(stepsOf);
  if (typeof given === 'object' && given !== null) return [given as Step];
  const texts = valueText(given)
    .split(',')
    .map((text) => text.trim());
  return texts.filter(Boolean).map(stepOfText);
}

/** A step with only an event is written as its name, if that reads back as the same step. */
export function stepsJson(steps: readonly Step[]): Json {
  if (steps.length === 0) return '';
  return steps.map((step) => {
    const event = fieldText(step, 'event');
    return Object.keys(step).length === 1 && /^[^,{][^,]*$/.test(event) ? event : step;
  });
}

/** A default funnel goes by events, or else by pages. */
export function defaultSteps(names: readonly string[], events: readonly string[]): Step[] {
  const key = names.every((name) => events.includes(name)) ? 'event' : 'page';
  return names.map((name) => withField({}, key, name));
}

export function stepLabel(step: Step): string {
  const [event, page, where] = ['event', 'page', 'where'].map((key) => fieldText(step, key));
  const place = page && pageLabel(page);
  const subject =
    event && place ? t('{event} on {page}', { event, page: place }) : event || place || t('Any action');
  return where ? t('{subject} where {condition}', { subject, condition: where }) : subject;
}

export function moved(steps: readonly Step[], from: number, to: number): Step[] {
  return steps.toSpliced(from, 1).toSpliced(to, 0, steps[from]);
}

export function unitOfFunnel(param: Param): 'user' | 'session' {
  return fieldText(param, 'unit').trim().toLowerCase() === 'session' ? 'session' : 'user';
}
