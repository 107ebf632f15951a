import * as v from 'valibot';
import { FILTERS } from '../../filters/filter-parameters';
import { flag } from '../../parameters/schemas';
import type { Script } from '../../script/script';

export const PARAMETERS = v.object({
  ...FILTERS.entries,
  perDay: flag(),
});

export type HotProductsScript = Script<v.InferOutput<typeof PARAMETERS>>;
