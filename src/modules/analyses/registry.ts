// The one list of analyses. Their names, parameters and tables everywhere else are derived from it.
import { listOf, suggestion, type Json } from '../../engine';
import { parameterError } from '../parameters/errors';
import { parseParameters } from '../parameters/parse';
import type { ParameterEntries } from '../parameters/schemas';
import { withDates } from '../parameters/yesterday';
import type { Analysis, Output } from '../script/analysis';
import type { CheckedRun } from '../script/program';
import { STRATEGIES } from '../script/strategy';
import { ADS } from './ads';
import { FUNNEL } from './funnel';
import { HOT_PRODUCTS } from './hot-products';
import { OVERVIEW } from './overview';
import { PAGE_FLOW } from './page-flow';
import { PATHS } from './paths';
import { RETENTION } from './retention';
import { SESSIONS } from './sessions';
import { TRENDS } from './trends';

export const ANALYSES = [SESSIONS, PAGE_FLOW, HOT_PRODUCTS, ADS, TRENDS, FUNNEL, RETENTION, PATHS, OVERVIEW];

const DEFAULT_STRATEGY = 'tuned';

export const MODULES = ANALYSES.map(({ name }) => name);

export type ModuleName = (typeof MODULES)[number];

export interface StrategyInfo {
  readonly name: string;
  readonly summary: string;
}

export function analysisNamed(name: string): Analysis {
  const analysis = ANALYSES.find((known) => known.name === name);
  if (analysis) return analysis;
  throw parameterError('UNKNOWN_MODULE', 'There is no module `{name}`.{hint}', {
    name: String(name),
    hint: suggestion(name, MODULES),
  });
}

export function resultTableNamed(name: string): Output | undefined {
  return ANALYSES.flatMap(({ tables }) => tables).find(({ table }) => table === name);
}

export function strategiesOf(module: ModuleName): StrategyInfo[] {
  return analysisNamed(module).strategies.map((name) => ({ name, summary: STRATEGIES[name].summary }));
}

/** One `task_param` may serve several analyses, so each also checks the others' parameters, and then ignores them. */
export function acceptedParameters(analysis: Analysis): ParameterEntries {
  return Object.fromEntries(
    [...ANALYSES, analysis].flatMap(({ parameters }) => Object.entries(parameters.entries)),
  );
}

/** Throws what a run would for a wrong name, parameter or strategy, without needing any data. */
export function checkRun(name: string, param?: Json, strategy?: string): CheckedRun {
  return checkRunOf(analysisNamed(name), param, strategy);
}

export function checkRunOf<P extends object>(
  analysis: Analysis<P>,
  param: Json = {},
  given = DEFAULT_STRATEGY,
): CheckedRun<P> {
  const { name, strategies } = analysis;
  const strategy = strategies.find((known) => known === given);
  if (!strategy) {
    throw parameterError(
      'UNKNOWN_STRATEGY',
      'The module `{name}` has no strategy `{given}`. It has: {strategies}.',
      {
        name,
        given: String(given),
        strategies: listOf(strategies),
      },
    );
  }
  const parameters = parseParameters(acceptedParameters(analysis), withDates(param, 'UTC'));
  const shape = { perDay: parameters.perDay === true, bySegment: parameters.breakdown !== undefined };
  return { analysis, parameters: parameters as P, strategy, ...shape };
}
