// All that the analysis remembers. Every figure is a sum, so a batch only adds rows, and never changes one.
import { BIGINT, DATE, STRING, TIMESTAMP, typeName, type Field, type StateTable } from '../../../engine';
import { sql, type IdType } from '../../script/sql-text';

export type StatePart = 'bans' | 'clicks' | 'days' | 'minutes';

/** The view or table that holds each part. */
export type StateViews = Readonly<Record<StatePart, string>>;

export type AdIdTypes = Readonly<Record<'user' | 'ad', IdType>>;

export const STREAM_STATE: StateViews = {
  bans: 'stream_state_bans',
  clicks: 'stream_state_clicks',
  days: 'stream_state_days',
  minutes: 'stream_state_minutes',
};

export const STATE_PARTS = Object.keys(STREAM_STATE) as readonly StatePart[];

function idField(kind: keyof AdIdTypes, types: AdIdTypes): Field {
  return { name: `${kind}_id`, type: types[kind] === 'BIGINT' ? BIGINT : STRING };
}

export function stateTables(types: AdIdTypes): Record<StatePart, StateTable> {
  const [user, ad] = [idField('user', types), idField('ad', types)];
  const date = { name: 'date', type: DATE };
  const place = [
    { name: 'province', type: STRING },
    { name: 'city', type: STRING },
  ];
  const sums = ['click_count', 'impression_count'];
  return {
    bans: {
      name: STREAM_STATE.bans,
      keys: [user, { name: 'seq', type: BIGINT }],
      sums: ['bans', 'lifts'],
    },
    // `lifts` is how often the user had been let back in. Only clicks since the last lift lead to a ban.
    clicks: {
      name: STREAM_STATE.clicks,
      keys: [date, user, ad, { name: 'lifts', type: BIGINT }],
      sums: ['click_count'],
      partitionBy: 'date',
    },
    days: { name: STREAM_STATE.days, keys: [date, ...place, ad], sums, partitionBy: 'date' },
    // The window never reaches further back than the hour before the newest.
    minutes: {
      name: STREAM_STATE.minutes,
      keys: [{ name: 'hour', type: BIGINT }, date, { name: 'minute', type: TIMESTAMP }, ...place, ad],
      sums,
      partitionBy: 'hour',
      horizon: 1,
    },
  };
}

/** A query with the table's columns and no rows. */
export function emptyState({ keys, sums }: StateTable): string {
  const columns = [...keys, ...sums.map((name) => ({ name, type: BIGINT }))];
  return sql`
    SELECT
      ${columns.map(({ name, type }) => `CAST(NULL AS ${typeName(type).toUpperCase()}) AS ${name}`).join(',\n')}
    WHERE false`;
}
