// A question cell's text: something to predict before looking at a result.
import * as v from 'valibot';
import { phrase, translatable } from '../../engine';
import { parseSpec } from './json-spec';

const QuestionSpec = v.pipe(
  v.strictObject({
    ask: v.string(),
    options: v.pipe(v.array(v.string()), v.minLength(2, translatable('Give two or more'))),
    answer: v.pipe(v.number(), v.integer()),
    why: v.string(),
  }),
  v.check(
    ({ options, answer }) => answer in options,
    translatable('The answer must be the place of an option, from 0'),
  ),
);

export type Question = v.InferOutput<typeof QuestionSpec>;

export function parseQuestion(source: string): Question {
  return parseSpec(phrase('a question'), QuestionSpec, source);
}
