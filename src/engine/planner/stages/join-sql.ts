import type { Expr } from '../../contract/plan/expression';
import { isCall, usesAny, usesOnly } from '../../sql/plan/expression-tree';
import type { Join } from '../../contract/plan/nodes';
import { outputIds, outputOf } from '../../sql/plan/plan-tree';
import { isNested } from '../../core/type-classes';
import { nullAwareKey, splitCondition } from '../join-keys';
import { storedOrderOf } from '../physical/stored-order';
import { aliased, toSql, type SqlSite } from './expression-sql';
import { namesOf, nested, selectFrom, selectList } from './select-sql';

const KEYWORDS = {
  inner: 'INNER',
  cross: 'INNER',
  left: 'LEFT',
  right: 'RIGHT',
  full: 'FULL',
  semi: 'SEMI',
  anti: 'ANTI',
};

/** One task's part of a join, as SQL. Whatever the strategy, DuckDB picks the algorithm inside the task. */
export function joinSql(join: Join, site: SqlSite): (left: string, right: string) => string {
  const columns = namesOf(outputOf(join));
  const nullAware = nullAwareKey(join);
  if (nullAware) {
    const [value, listed] = [toSql(nullAware.left, site), toSql(nullAware.right, site)];
    if (!['array', 'struct'].includes(nullAware.left.type.kind)) {
      return (left, right) =>
        selectFrom(columns, left, `WHERE ${value} NOT IN ${nested(selectFrom([listed], right))}`);
    }
  }

  const { keys, rest } = splitCondition(join);
  if (storedOrderOf(join).length > 0) {
    // DuckDB may turn a semi join round, which loses the order. It never does that to an IN inside an expression.
    const [value, listed] = [toSql(keys[0].left, site), toSql(keys[0].right, site)];
    return (left, right) =>
      selectFrom(columns, left, `WHERE coalesce(${value} IN ${nested(selectFrom([listed], right))}, FALSE)`);
  }
  const equalities = keys.map(
    ({ left, right, nullSafe }) =>
      `${toSql(left, site)} ${nullSafe ? 'IS NOT DISTINCT FROM' : '='} ${toSql(right, site)}`,
  );
  // A SEMI or ANTI JOIN with any other kind of term would be a nested loop, whatever its keys.
  const hashable = rest.every((term) => comparesSides(term, join));
  if (join.type === 'existence' || (['semi', 'anti'].includes(join.type) && keys.length > 0 && !hashable)) {
    const where = `WHERE ${[...equalities, ...rest.map((term) => toSql(term, site))].join(' AND ') || 'TRUE'}`;
    return (left, right) => {
      const exists = `EXISTS ${nested(selectFrom(['1'], right, where))}`;
      if (join.exists) return selectFrom([...columns.slice(0, -1), aliased(exists, join.exists)], left);
      return selectFrom(columns, left, `WHERE ${join.type === 'anti' ? 'NOT ' : ''}${exists}`);
    };
  }

  // DuckDB hashes an outer join only if every term compares one side with the other, so a test of one side
  // alone is compared with a constant column of the other.
  const oneSided = (term: Expr): 'l' | 'r' | undefined => {
    if (keys.length === 0 || join.type === 'inner' || join.type === 'cross') return undefined;
    return usesOnly(term, outputIds(join.left))
      ? 'r'
      : usesOnly(term, outputIds(join.right))
        ? 'l'
        : undefined;
  };
  const terms = rest.map((term) =>
    oneSided(term) ? `${toSql(term, site)} = ${oneSided(term)}.yes` : toSql(term, site),
  );
  const side = (sql: string, name: 'l' | 'r'): string =>
    `${nested(rest.some((term) => oneSided(term) === name) ? selectFrom(['*', 'TRUE AS yes'], sql) : sql)} AS ${name}`;
  const [keyword, on] = [KEYWORDS[join.type], [...equalities, ...terms].join(' AND ') || 'TRUE'];
  return (left, right) =>
    `${selectList(columns)} FROM ${side(left, 'l')} ${keyword} JOIN ${side(right, 'r')} ON ${on}`;
}

/** Whether the term is an inequality between a value of one side and a value of the other. */
function comparesSides(term: Expr, { left, right }: Join): boolean {
  const comparison = isCall(term, 'not') && isCall(term.args[0], '=') ? term.args[0] : term;
  if (!isCall(comparison, '=', '<', '<=', '>', '>=') || isNested(comparison.args[0].type)) return false;
  return [left, right]
    .map(outputIds)
    .every((ids) => comparison.args.some((arg) => usesAny(arg, ids) && usesOnly(arg, ids)));
}
