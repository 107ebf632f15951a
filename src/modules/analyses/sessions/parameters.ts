import * as v from 'valibot';
import { FILTERS } from '../../filters/filter-parameters';
import { flag, integer, MIN_INT } from '../../parameters/schemas';
import type { Script } from '../../script/script';

export const PARAMETERS = v.object({
  ...FILTERS.entries,
  sampleSize: integer(1000),
  seed: integer(0, { min: MIN_INT }),
  perDay: flag(),
});

export type SessionsScript = Script<v.InferOutput<typeof PARAMETERS>>;
