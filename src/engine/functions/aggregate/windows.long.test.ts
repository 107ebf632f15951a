import { expect, test } from 'vitest';
import { functionNames, isAggregateName } from '..';
import { startTestEngine } from '../../testing/engine';

const { rows } = await startTestEngine();

const ROWS = 200_000;

const ARGUMENTS: [RegExp, string][] = [
  [/^(count_if|bool_|every|any$|some)/, '(id % 3 = 0)'],
  [/^(regr_|covar_|corr|m.._by)/, '(id, id % 7 + id)'],
  [/^percentile_(cont|disc)/, '(0.3) WITHIN GROUP (ORDER BY id)'],
  [/percentile/, '(id, array(0.3, 0.9))'],
  [/^count$/, '(*) FILTER (WHERE id > 5)'],
  [/^collect_set/, '(id % 5)'],
  [/^collect_union/, '(array(id % 5))'],
  [/^histogram/, '(id % 5, 5)'],
  [/^product/, '(if(id % 2 = 0, 2, 0.5))'],
  [/./, '(id)'],
];

/** They gather each row's frame, so over a growing frame they are quadratic. */
const LISTS = /^(collect_list|array_agg|listagg|string_agg|collect_union|histogram_numeric)$/;

const rounded = (value) =>
  JSON.stringify(value, (_, part) =>
    typeof part === 'number' ? Number((Math.round(part * 1e6) / 1e6).toPrecision(8)) : part,
  );

test.each(functionNames().filter(isAggregateName))('%s works over a window of 200,000 rows', async (name) => {
  const call = name + ARGUMENTS.find(([pattern]) => pattern.test(name))[1];
  const [[whole]] = await rows(`SELECT ${call} FROM range(0, ${ROWS}, 1, 1)`);
  const frames = [
    'UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING',
    ...(LISTS.test(name) ? [] : ['UNBOUNDED PRECEDING AND CURRENT ROW', `${ROWS} PRECEDING AND 5 FOLLOWING`]),
  ];
  const windows = frames.map((frame, i) => `${call} OVER (ORDER BY id ROWS BETWEEN ${frame}) AS w${i}`);
  const [[, ...last]] = await rows(
    `SELECT * FROM (SELECT id, ${windows} FROM range(${ROWS})) WHERE id = ${ROWS - 1}`,
  );
  expect(last.map(rounded)).toEqual(frames.map(() => rounded(whole)));
});

test('the next value that is not null is found across long runs of nulls', async () => {
  const gap = 30_000;
  const next = (id) => `CAST((${id} + ${gap - 1}) div ${gap} * ${gap} AS STRING)`;
  const [[wrong]] = await rows(`
    SELECT count_if(NOT (after <=> ${next('id + 1')} AND here <=> ${next('id')}))
    FROM (
      SELECT
        id,
        lead(x) IGNORE NULLS OVER (ORDER BY id) AS after,
        first(x, true) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) AS here
      FROM (SELECT id, if(id % ${gap} = 0, CAST(id AS STRING), NULL) AS x FROM range(${ROWS}))
    )
    WHERE id < ${5 * gap}`);
  expect(Number(wrong)).toBe(0);
});
