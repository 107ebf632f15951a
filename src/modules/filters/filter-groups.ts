// Which filters change an analysis's statements, and not just a value in them.
import type { InputTable } from '../../ingest';
import { FILTER_CONDITIONS } from './filter-conditions';
import { FILTERS, type Filters } from './filter-parameters';

/** With placeholders, the statements depend only on which groups have a filter that is set. */
export interface FilterGroup {
  readonly name: string;
  readonly keys: readonly string[];
  /** Any value that sets one of them. */
  readonly example: Partial<Filters>;
  /** What it reads besides the log. */
  readonly table?: InputTable;
}

export const FILTER_KEYS = Object.keys(FILTERS.entries);

export const FILTER_GROUPS: readonly FilterGroup[] = [
  { name: 'rows', keys: Object.keys(FILTER_CONDITIONS.rowFilters), example: { where: 'true' } },
  { name: 'bots', keys: ['excludeBots'], example: { excludeBots: true } },
  {
    name: 'users',
    keys: Object.keys(FILTER_CONDITIONS.userFilters),
    example: { startAge: 0 },
    table: 'user_info',
  },
  { name: 'keywords', keys: ['keywords'], example: { keywords: ['any'] } },
  { name: 'categories', keys: ['categoryIds'], example: { categoryIds: ['0'] } },
];
