import * as v from 'valibot';
import { date, flag, integer, list } from '../parameters/schemas';
import type { Script } from '../script/script';
import { condition } from './condition';

/** The parameters by which every analysis of the action log chooses its sessions. An empty list filters nothing. */
export const FILTERS = v.object({
  startDate: date(),
  endDate: date({ notBefore: 'startDate' }),
  startAge: integer(undefined),
  endAge: integer(undefined, { notBefore: 'startAge' }),
  professionals: list(),
  cities: list(),
  sex: list(),
  keywords: list({ aliases: ['searchKeywords'] }),
  categoryIds: list({ aliases: ['clickCategoryIds'], ids: 'category' }),
  where: condition('where'),
  excludeUsers: list({ ids: 'user', unsplit: true }),
  excludeBots: flag(),
});

export type Filters = v.InferOutput<typeof FILTERS>;

export type FilteredScript = Script<Filters>;
