import { sql, subquery } from '../script/sql-text';
import { byHeat, hotKeys, placed, saltOf, SALTS } from './hot-keys';
import type { Script } from '../script/script';

export interface Joining {
  /** The large view, with `seq`. Its alias is `a`. */
  readonly rows: string;
  /** A view with at most one row for each key. Its alias is `b`. */
  readonly lookup: string;
  readonly key: string;
  readonly type: 'LEFT' | 'LEFT SEMI' | 'LEFT ANTI';
  readonly select: readonly string[];
}

/** A join whose large side moves as the strategy says. */
export function joined(script: Script, { rows, lookup, key, type, select }: Joining): string {
  const join = (hint: string, left: string, right: string, also?: string): string => sql`
    SELECT${hint && ` /*+ ${hint} */`} ${select.join(', ')}
    FROM ${left} AS a
    ${type} JOIN ${right} AS b ON a.${key} = b.${key}${also ? ` AND a.${also} = b.${also}` : ''}`;
  const salted = (left: string, right: string): string =>
    join(
      'MERGE(b)',
      subquery(`SELECT *, ${saltOf()} AS salt FROM ${left}`),
      subquery(`SELECT * FROM ${right}\nLATERAL VIEW explode(sequence(0, ${SALTS - 1})) salts AS salt`),
      'salt',
    );
  switch (script.context.strategy.joining) {
    case 'planned':
      return join('', rows, lookup);
    case 'reduce-side':
      return join('MERGE(b)', rows, lookup);
    case 'broadcast':
      return join('BROADCAST(b)', rows, lookup);
    case 'salted':
      return salted(rows, lookup);
    case 'placed':
      return join(
        'MERGE(b)',
        subquery(placed(script, rows, key)),
        subquery(placed(script, lookup, key, rows)),
        'slot',
      );
    case 'split': {
      const hot = hotKeys(script, rows, key);
      const part = (view: string, keep: 'SEMI' | 'ANTI'): string =>
        script.view(
          `${view}_${keep === 'SEMI' ? 'hot' : 'rest'}`,
          `The part of ${view} whose ${key} is ${keep === 'SEMI' ? '' : 'not '}hot`,
          byHeat(view, key, hot, keep),
        );
      return `${salted(part(rows, 'SEMI'), part(lookup, 'SEMI'))}\nUNION ALL\n${join('MERGE(b)', part(rows, 'ANTI'), lookup)}`;
    }
  }
}
