import { civilFromDays } from '../../core/time/calendar';
import type { DateField } from '../../functions/columnar/expression';
import * as loops from './loops';
import { summaryOf } from './numbers';
import { doubles, ints } from './work-arrays';

/** Most columns span fewer days than they have rows, and then each day is worked out once. */
export function dateFields(field: DateField, days: Float64Array): Float64Array {
  const { least, greatest } = summaryOf(days);
  const fieldOf = (day: number): number => (Number.isNaN(day) ? NaN : civilFromDays(day)[field]);
  if (least > greatest || greatest - least >= days.length) return days.map(fieldOf);
  const table = Float64Array.from({ length: greatest - least + 2 }, (_, i) =>
    fieldOf(i === 0 ? NaN : least + i - 1),
  );
  const [places, fields] = [ints(days.length), doubles(days.length)];
  loops.placeNumbers(days.length, least - 1, days, places);
  loops.pickNumbers(days.length, table, places, fields);
  return fields;
}
