import * as v from 'valibot';
import { FILTERS } from '../../filters/filter-parameters';
import { list } from '../../parameters/schemas';
import type { Script } from '../../script/script';

export const PARAMETERS = v.object({
  ...FILTERS.entries,
  targetPageFlow: v.pipe(
    list(),
    v.check((pages) => pages.length !== 1, 'needs two or more pages'),
  ),
});

export type PageFlowScript = Script<v.InferOutput<typeof PARAMETERS>>;
