import { phrase } from '../../engine';
import { checkKeys, invalidOption } from '../parameters/errors';
import { MOST_WEEKS } from './shop';

export interface GeneratorSettings {
  /** Exactly this many rows of user_visit_action. The other tables grow with it. */
  readonly actions: number;
  readonly seed?: number;
  /**
   * Makes a shop of this many weeks, with events, prices, names, returning users and robots.
   * Without it, the log is one week in the course's layout.
   */
  readonly weeks?: number;
  /** The share of actions, from 0 to 1, that goes to hot users, products and cities and a bot session. */
  readonly skew?: number;
  /** A further share that goes to the bot's one session. */
  readonly bot?: number;
  /** A further share that goes to visitors who have not logged in, and so have the user id 0. */
  readonly guests?: number;
  /** How many such ids the guests are spread over: 0, -1, -2 and so on. */
  readonly guestIds?: number;
}

type CheckedSettings = Required<Omit<GeneratorSettings, 'weeks'>> & Pick<GeneratorSettings, 'weeks'>;

const KEYS = ['actions', 'seed', 'weeks', 'skew', 'bot', 'guests', 'guestIds'];
const MOST_ACTIONS = 100_000_000;
const MOST_GUEST_IDS = 100;
/** Shares such as 0.1, 0.2 and 0.7 may add up to a hair over 1. */
const ROUNDING = 1e-9;

/** Checks the settings, and fills in the defaults. */
export function checkGeneratorSettings(settings: GeneratorSettings): CheckedSettings {
  if (typeof settings !== 'object' || settings === null) {
    throw invalidOption(
      'settings',
      phrase('an object such as {example}', { example: '{ actions: 1000 }' }),
      settings,
    );
  }
  checkKeys(phrase('The generator'), settings, KEYS);
  const { actions, seed = 0, weeks, skew = 0, bot = 0, guests = 0, guestIds = 1 } = settings;
  if (!Number.isInteger(actions) || actions < 1 || actions > MOST_ACTIONS) {
    throw invalidOption(
      'actions',
      phrase('a whole number from 1 to {limit}', { limit: MOST_ACTIONS.toLocaleString('en-US') }),
      actions,
    );
  }
  if (!Number.isSafeInteger(seed))
    throw invalidOption('seed', phrase('a whole number of at most 15 digits'), seed);
  if (weeks !== undefined && (!Number.isInteger(weeks) || weeks < 1 || weeks > MOST_WEEKS))
    throw invalidOption('weeks', phrase('a whole number from 1 to {limit}', { limit: MOST_WEEKS }), weeks);
  let taken = 0;
  for (const [key, share] of Object.entries({ skew, bot, guests })) {
    if (!Number.isFinite(share) || share < 0 || share > 1)
      throw invalidOption(key, phrase('a share from 0 to 1'), share);
    taken += share;
    if (taken > 1 + ROUNDING)
      throw invalidOption(key, phrase('so small that `skew`, `bot` and `guests` add up to at most 1'), share);
  }
  if (!Number.isInteger(guestIds) || guestIds < 1 || guestIds > MOST_GUEST_IDS)
    throw invalidOption(
      'guestIds',
      phrase('a whole number from 1 to {limit}', { limit: MOST_GUEST_IDS }),
      guestIds,
    );
  return { actions, seed, weeks, skew, bot, guests, guestIds };
}
