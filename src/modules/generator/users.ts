import { Random, Weights } from './random';
import { CATEGORIES, CATEGORY_WEIGHTS, CITIES, type Part } from './shop';
import { BOT_USER, DEFAULT_CITY, FIRST_ORDINARY_USER, HOT_CITIES, HOT_USERS, type Crowd } from './skew';

export interface User {
  readonly id: number;
  readonly age: number;
  readonly sex: 'female' | 'male';
  readonly professional: string;
  readonly cityId: number;
  /** Categories that go with the user's age, sex and city, so that filters and areas rank differently. */
  readonly tastes: readonly number[];
}

const CITY_WEIGHTS = new Weights(CITIES.map(({ weight }) => weight));
const JOBS = ['engineer', 'teacher', 'nurse', 'driver', 'designer', 'accountant', 'chef', 'manager', 'clerk'];
const TASTE_BY_DECADE = [13, 17, 7, 20, 8, 5, 5, 14];
const TASTE_BY_SEX = { female: 10, male: 2 };
const OWN_TASTE = 0.3;

function professionAt(age: number, random: Random): string {
  if (age < 23) return 'student';
  return age > 60 ? 'retired' : random.pick(JOBS);
}

/** A user follows from the seed and the id alone, so every table and partition agrees on them. */
export function userOf(seed: number, id: number): User {
  const random = new Random(seed, 'user', id);
  const age = Math.min(75, 10 + Math.round(random.logNormal(21, 0.5)));
  const sex = random.chance(0.53) ? 'female' : 'male';
  const cityId = id < FIRST_ORDINARY_USER ? HOT_CITIES[id % HOT_CITIES.length] : CITY_WEIGHTS.draw(random);
  const localTaste = ((cityId * 3) % CATEGORIES.length) + 1;
  const tastes = [TASTE_BY_DECADE[Math.floor(age / 10)], TASTE_BY_SEX[sex], localTaste];
  return { id, age, sex, professional: professionAt(age, random), cityId, tastes };
}

export function drawUser(part: Part, crowd: Crowd, random: Random): User {
  const { seed, users } = part;
  if (crowd === 'bot') return userOf(seed, BOT_USER);
  if (crowd === 'hot') return userOf(seed, random.pick(HOT_USERS));
  // The exponent makes users with low ids visit more often, without making any of them a hot key.
  const place = random.fraction() ** 1.3;
  const user = userOf(seed, FIRST_ORDINARY_USER + Math.floor(place * (users - FIRST_ORDINARY_USER + 1)));
  if (crowd === 'ordinary') return user;
  return { ...user, id: drawGuestId(part, random), cityId: DEFAULT_CITY };
}

export function drawGuestId({ guestIds }: Part, random: Random): number {
  return 0 - Math.floor(random.fraction() * guestIds);
}

export function drawCategory(user: User, random: Random): number {
  return random.chance(OWN_TASTE) ? random.pick(user.tastes) : CATEGORY_WEIGHTS.draw(random) + 1;
}
