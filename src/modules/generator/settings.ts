import { checkKeys, invalidOption } from '../parameters/errors';

export interface GeneratorSettings {
  /** Exactly this many rows of user_visit_action. The other tables grow with it. */
  readonly actions: number;
  readonly seed?: number;
  /** The share of actions, from 0 to 1, that goes to hot users, products and cities and a bot session. */
  readonly skew?: number;
}

const KEYS = ['actions', 'seed', 'skew'];
const MOST_ACTIONS = 100_000_000;

/** Checks the settings, and fills in the defaults. */
export function checkGeneratorSettings(settings: GeneratorSettings): Required<GeneratorSettings> {
  if (typeof settings !== 'object' || settings === null) {
    throw invalidOption('settings', 'an object such as { actions: 1000 }', settings);
  }
  checkKeys('The generator', settings, KEYS);
  const { actions, seed = 0, skew = 0 } = settings;
  if (!Number.isInteger(actions) || actions < 1 || actions > MOST_ACTIONS) {
    throw invalidOption(
      'actions',
      `a whole number from 1 to ${MOST_ACTIONS.toLocaleString('en-US')}`,
      actions,
    );
  }
  if (!Number.isSafeInteger(seed)) throw invalidOption('seed', 'a whole number of at most 15 digits', seed);
  if (!Number.isFinite(skew) || skew < 0 || skew > 1)
    throw invalidOption('skew', 'a share from 0 to 1', skew);
  return { actions, seed, skew };
}
