// Why an analysis run found nothing. Filters match exactly, so a value in another case, or two with a Chinese comma, match no row.
import { listOf, phrase, type Reason, type Session } from '../../engine';
import type { RunOptions } from '../../ingest';
import type { Program } from '../script/analysis';
import type { Filters } from './filter-parameters';
import { stringLiteral } from '../script/sql-text';

const TEXT_FILTERS = [
  {
    key: 'sex',
    table: 'user_info',
    column: 'sex',
    none: (value: string) => phrase('No user has the sex {value}.', { value }),
  },
  {
    key: 'professionals',
    table: 'user_info',
    column: 'professional',
    none: (value: string) => phrase('No user has the profession {value}.', { value }),
  },
  {
    key: 'cities',
    table: 'user_info',
    column: 'city',
    none: (value: string) => phrase('No user is in the city {value}.', { value }),
  },
  {
    key: 'keywords',
    table: 'user_visit_action',
    column: 'search_keyword',
    none: (value: string) => phrase('Nobody searched for {value}.', { value }),
  },
] as const;
const OTHER_SEPARATORS = /[，、；;]/;

/** A sentence with a leading space, or nothing. Such a value is not split for the user, since a keyword may hold one. */
export function separatorHint(value: string): Reason | '' {
  const parts = value.split(OTHER_SEPARATORS).flatMap((part) => part.trim() || []);
  return parts.length > 1
    ? phrase(' Separate values with a plain comma: {parts}.', { parts: JSON.stringify(parts.join()) })
    : '';
}

/** A warning for each value of a filter that its column does not hold. It reads those columns again. */
export async function unmatchedFilters(
  session: Session,
  { inputs }: Program,
  parameters: Partial<Filters>,
  options: RunOptions,
): Promise<Reason[]> {
  const warnings: Reason[] = [];
  for (const { key, table, column, none } of TEXT_FILTERS) {
    const values = [...new Set(parameters[key])];
    if (values.length === 0 || !inputs.some((input) => input.table === table)) continue;
    const wanted = values.map((value) => `lower(${stringLiteral(value)})`);
    const { rows } = await session.sql(
      `SELECT DISTINCT ${column} FROM ${table} WHERE lower(${column}) IN (${wanted.join(', ')}) ORDER BY 1`,
      { ...options, description: `Look for the values of ${key}` },
    );
    const held = rows.map(([value]) => String(value));
    for (const value of values.filter((one) => !held.includes(one))) {
      const alike = held.find((other) => other.toLowerCase() === value.toLowerCase());
      const hint = alike
        ? phrase(' Did you mean {nearest}?', { nearest: JSON.stringify(alike) })
        : separatorHint(value);
      warnings.push(listOf([none(JSON.stringify(value)), hint], 'PARTS'));
    }
  }
  return warnings;
}
