import { civilFromDays } from '../../core/time/calendar';
import type { DateField } from '../../functions/columnar/expression';
import { boundsOf } from './numbers';
import { doubles } from './work-arrays';

/** Most columns span fewer days than they have rows, and then each day is worked out once. */
export function dateFields(field: DateField, days: Float64Array): Float64Array {
  const [first, last] = boundsOf(days);
  const fields = doubles(days.length);
  if (first > last) return fields.fill(NaN);
  if (last - first >= days.length) {
    days.forEach((day, i) => (fields[i] = Number.isNaN(day) ? NaN : civilFromDays(day)[field]));
    return fields;
  }
  const table = doubles(last - first + 1);
  for (let i = 0; i < table.length; i++) table[i] = civilFromDays(first + i)[field];
  return lookUp(table, first, days, fields);
}

function lookUp(table: Float64Array, first: number, days: Float64Array, fields: Float64Array): Float64Array {
  for (let i = 0; i < days.length; i++)
    fields[i] = Number.isNaN(days[i]) ? NaN : table[(days[i] - first) | 0];
  return fields;
}
