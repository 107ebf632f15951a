import * as v from 'valibot';
import { integer } from '../../parameters/schemas';
import type { Script } from '../../script/script';

export const PARAMETERS = v.object({
  blacklistThreshold: integer(100, { min: 1 }),
});

export type AdsScript = Script<v.InferOutput<typeof PARAMETERS>>;
