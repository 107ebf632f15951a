// Whether a challenge was solved as it was set. A comparison knows only the goals that its text now has.
import { t } from '#messages';
import type { Comparison } from '../../compare/api';
import { parseCompare, type Code, type CompareSource, type Variant } from '../../compare/source';
import { ShufflebookError } from '../../engine';
import { bindCompare, type Variables } from './variables';

interface Attempt {
  /** The text that ran, and what it gave. */
  readonly source: string;
  readonly comparison: Pick<Comparison, 'variants' | 'passed'>;
  /** The cell's text as it was shipped, if it was. */
  readonly shipped?: string;
  readonly variables: Variables;
}

export interface Judgement {
  readonly solved: boolean;
  /** A sentence on why a run that met its goals does not count. */
  readonly refusal?: string;
}

/** Undefined if the cell was not shipped as a challenge. Any variant but the given ones may be the solution. */
export function judgeChallenge({ source, comparison, shipped, variables }: Attempt): Judgement | undefined {
  const [given, ran] = [shipped, source].map((text) =>
    text === undefined ? undefined : parsed(text, variables),
  );
  if (!given || !ran || given.goals.length === 0) return undefined;
  const references = given.variants.slice(0, -1);
  const [reference, ...others] = comparison.variants;
  const met =
    reference.sameResult === true &&
    others.some(
      ({ name, sameResult, goals }) =>
        !references.some((one) => one.name === name) &&
        sameResult === true &&
        goals.every((goal) => goal.met),
    );
  if (!met && !comparison.passed) return { solved: false };
  const refusal = changeIn(ran, given, references);
  return { solved: met && !refusal, refusal };
}

function parsed(text: string, variables: Variables): CompareSource | undefined {
  try {
    return parseCompare(bindCompare(text, variables));
  } catch (error) {
    if (error instanceof ShufflebookError) return undefined;
    throw error;
  }
}

/** More goals, other figures and other numbers of runs make a challenge no easier. */
function changeIn(
  ran: CompareSource,
  given: CompareSource,
  references: readonly Variant[],
): string | undefined {
  const goal = given.goals.find((one) => !ran.goals.some((other) => plain([other]) === plain([one])));
  if (goal) return t('The goal “{goal}” was changed or removed.', { goal: goal.label });
  if (JSON.stringify(ran.data?.settings) !== JSON.stringify(given.data?.settings))
    return t('The data was changed.');
  if (plain(ran.preparations) !== plain(given.preparations) || plain(ran.setups) !== plain(given.setups))
    return t('The set-up was changed.');
  const variant = references.find((one, i) => codeOf(one) !== codeOf(ran.variants.at(i)));
  return (
    variant &&
    t('The variant {name}, which gives the right result, was changed or moved.', { name: variant.name })
  );
}

function codeOf(variant: Variant | undefined): string | undefined {
  if (!variant) return undefined;
  const { settings, work } = variant;
  return plain([settings]) + (work.kind === 'code' ? plain(work.parts) : JSON.stringify(work));
}

function plain(codes: readonly Code[]): string {
  return codes.map(({ language, text }) => `${language} ${text.trim().replace(/\s+/g, ' ')}`).join('\n');
}
