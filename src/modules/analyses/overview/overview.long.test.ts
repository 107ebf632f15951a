import { afterAll, expect, test } from 'vitest';
import { importFiles } from '../../../ingest';
import { dropAllTables, fileOf, startImportingEngine } from '../../../ingest/testing';
import { runAnalysis } from '../../index';

const engine = await startImportingEngine();
afterAll(() => engine.close());
engine.session.settings.set('spark.sql.shuffle.partitions', '2');

async function importLog(header, rows, ...others) {
  await dropAllTables(engine);
  const content = new Blob([[header, ...rows].join('\n')]);
  await importFiles(engine, [{ name: 'log.csv', table: 'user_visit_action', content }, ...others]);
}

async function overview(param = {}, strategy = 'tuned') {
  const { tables } = await runAnalysis(engine, 'overview', param, { strategy });
  const lines = (table) => tables[table].map((row) => Object.values(row).slice(1).map(String).join(' | '));
  return { figures: lines('overview_figure'), top: lines('overview_top'), funnel: tables.overview_funnel };
}

test('the last days are held against the same hours of the days before', async () => {
  await importLog('time,user_id,session_id,event,product_id,product_name,price,quantity', [
    '2024-03-01 00:00:00,1,a,view,7,Tea,2.5,',
    '2024-03-02 09:00:00,1,b,buy,7,Tea,2.5,2',
    '2024-03-02 09:01:00,1,b,view,7,Tea,2.5,',
    // After noon on the last day of the previous period, and so in neither.
    '2024-03-02 23:59:00,2,c,buy,8,Pot,100,1',
    // Its session began before the period. Its user and its payment are in it.
    '2024-03-03 00:01:00,2,c,buy,8,Pot,0.1,3',
    '2024-03-03 10:00:00,,d,view,7,Tea,2.5,',
    '2024-03-04 11:00:00,3,e,view,7,Tea,2.5,',
    '2024-03-04 11:30:00,3,e,cart,7,Tea,2.5,',
    '2024-03-04 12:00:00,3,e,buy,7,Tea,2.5,',
  ]);
  for (const strategy of ['tuned', 'baseline']) {
    const { figures, top, funnel } = await overview({}, strategy);
    expect(figures).toEqual([
      'current | 2 | 2024-03-03 00:00:00 | 2024-03-04 12:00:00 | 3 | 2 | 0.5 | 2.8 | 0.5',
      'previous | 2 | 2024-03-01 00:00:00 | 2024-03-02 12:00:00 | 1 | 2 | 0.5 | 5 | 0.5',
    ]);
    expect(top.filter((line) => line.startsWith('product'))).toEqual([
      'product | 1 | 7 | Tea | 2 | 1 | 2.5',
      'product | 2 | 8 | Pot | 0 | 1 | 0.3',
    ]);
    expect(funnel.map(({ name, units }) => `${name} ${units}`)).toEqual(['view 2', 'cart 1', 'buy 1']);
  }
});

test('a period with none before it stands alone, and no action gives no figures', async () => {
  const whole = '2024-03-01 00:00:00 | 2024-03-04 12:00:00 | 4 | 5 | 0.6 | 107.8 | 0.4';
  expect((await overview({ days: 0 })).figures).toEqual([`current | 0 | ${whole}`]);
  expect((await overview({ days: 2_000_000_000 })).figures).toEqual([`current | 4 | ${whole}`]);
  expect((await overview({ startDate: '2030-01-01' })).figures).toEqual([]);
});

test('a payment for several products gives none of them its name or its amount', async () => {
  await importLog(
    'action_time,user_id,session_id,pay_product_ids,product_name,price',
    ['2024-03-01 10:00:00,1,a,"7,8",Basket,30', '2024-03-01 10:05:00,1,a,9,Cup,4'],
    fileOf('product_info', [{ product_id: 7, product_name: 'Tea' }]),
  );
  expect((await overview()).top).toEqual([
    'product | 1 | 7 | Tea | 0 | 1 | null',
    'product | 2 | 8 | null | 0 | 1 | null',
    'product | 3 | 9 | Cup | 0 | 1 | 4',
  ]);
});
