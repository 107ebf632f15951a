import * as v from 'valibot';
import { phrase } from '../../../engine';
import { FILTERS } from '../../filters/filter-parameters';
import { must, list } from '../../parameters/schemas';
import type { Script } from '../../script/script';

export const PARAMETERS = v.object({
  ...FILTERS.entries,
  targetPageFlow: v.pipe(
    list(),
    must((pages) => pages.length !== 1, phrase('needs two or more pages')),
  ),
});

export type PageFlowScript = Script<v.InferOutput<typeof PARAMETERS>>;
