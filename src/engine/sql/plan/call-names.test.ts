import { expect, test } from 'vitest';
import { startTestEngine } from '../../testing/engine';

const { engine } = await startTestEngine({ 'spark.executor.instances': 1 });

// The names are those that Spark 4.3 gives.
test.each([
  ['A+1', '(A + 1)'],
  ['-a', '(- a)'],
  ['negative(a)', 'negative(a)'],
  ['a between 1 and 2', 'between(a, 1, 2)'],
  ['a>0 or a>1 or a>2 or a>3', '(((a > 0) OR (a > 1)) OR ((a > 2) OR (a > 3)))'],
  ['cast(a as string)', 'a'],
  ["cast(a as string)||'x'", 'concat(CAST(a AS STRING), x)'],
  ['int(a+1)', '(a + 1)'],
  ['(a,s)', 'named_struct(a, a, s, s)'],
  ['struct(a as x, 1)', 'struct(a AS x, 1)'],
  ["named_struct('x',a).x", 'named_struct(x, a).x'],
  ['count(distinct a)', 'count(DISTINCT a)'],
  ['last(a,true)', 'last(a)'],
  ['percentile_approx(a,0.5)', 'percentile_approx(a, 0.5, 10000)'],
  [
    'percentile_cont(0.5) within group (order by a desc)',
    'percentile_cont(0.5) WITHIN GROUP (ORDER BY a DESC)',
  ],
  ['sum(a) over ()', 'sum(a) OVER (ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)'],
  [
    'rank() over (order by a)',
    'RANK() OVER (ORDER BY a ASC NULLS FIRST ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW)',
  ],
  [
    'lag(a,2,0) over (order by a)',
    'lag(a, 2, 0) OVER (ORDER BY a ASC NULLS FIRST ROWS BETWEEN -2 FOLLOWING AND -2 FOLLOWING)',
  ],
  ["x'0a'", "X'0A'"],
  ["date'2020-01-01'+1", "date_add(DATE '2020-01-01', 1)"],
  ["date'2020-01-01'+interval 1 month", "DATE '2020-01-01' + INTERVAL '1' MONTH"],
  ['current_date', 'current_date()'],
  ['log(a)', 'LOG(E(), a)'],
  ['round(a)', 'round(a, 0)'],
  ['mask(s)', 'mask(s, X, x, n, NULL)'],
  ['to_csv(struct(a))', 'to_csv(struct(a))'],
  [
    'exists(array(a),x->x>0)',
    'exists(array(a), lambdafunction((namedlambdavariable() > 0), namedlambdavariable()))',
  ],
  ['width_bucket(a,0,1,1)', 'width_bucket(a, 0, 1, 1)'],
  ['a in (select 1)', '(a IN (listquery()))'],
])('%s is named %s', async (expression, name) => {
  const { schema } = await engine.session.sql(`SELECT ${expression} FROM VALUES (1, '2020') t(a, s)`);
  expect(schema[0].name).toBe(name);
});
