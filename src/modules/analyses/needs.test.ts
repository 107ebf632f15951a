import { afterAll, beforeAll, expect, test } from 'vitest';
import { importFiles } from '../../ingest';
import { fileOf, startImportingEngine } from '../../ingest/testing';
import { ANALYSES } from './registry';

let engine;
beforeAll(async () => (engine = await startImportingEngine()));
afterAll(() => engine.close());

const actions = (row) =>
  fileOf('user_visit_action', [{ user_id: 7, session_id: 's', action_time: '2019-07-17 08:00:00', ...row }]);
const SOME = ANALYSES.filter(({ name }) =>
  ['sessions', 'page-flow', 'hot-products', 'ads', 'retention', 'paths'].includes(name),
);
const reported = async (files, analyses = SOME) => (await importFiles(engine, files, {}, analyses)).analyses;

test("an import reports what each analysis's manifest needs and the log lacks", async () => {
  expect(await reported([actions({})])).toEqual([
    { module: 'sessions', supported: true, note: expect.stringContaining('click on a category') },
    { module: 'page-flow', supported: false, note: 'No row has a page or an event.' },
    { module: 'hot-products', supported: false, note: 'No row is a click on a product.' },
    { module: 'retention', supported: true },
    { module: 'paths', supported: false, note: 'No row has a page or an event.' },
  ]);
  const full = actions({ page_id: 1, click_category_id: 2, click_product_id: 3, city_id: 4 });
  expect(await reported([full])).toEqual([
    { module: 'sessions', supported: true },
    { module: 'page-flow', supported: true },
    { module: 'hot-products', supported: true, note: expect.stringContaining('Unknown') },
    { module: 'retention', supported: true },
    { module: 'paths', supported: true },
  ]);
  const cities = fileOf('city_info', [{ city_id: 4, city_name: 'Oslo', area: 'North' }]);
  expect((await reported([full, cities]))[2]).toEqual({ module: 'hot-products', supported: true });
});

test('a further analysis may need any column of either log', async () => {
  const analysis = (log, column) => ({ name: column, log, needs: [{ column, note: 'Missing.' }] });
  const ads = { name: 'ads.log', table: 'ad_log', content: new Blob(['1563350400000 North Oslo 7 1\n']) };
  const analyses = [analysis('user_visit_action', 'search_keyword'), analysis('ad_log', 'city')];
  expect(await reported([actions({})], analyses)).toEqual([
    { module: 'search_keyword', supported: false, note: 'Missing.' },
  ]);
  expect(await reported([ads], analyses)).toEqual([{ module: 'city', supported: true }]);
});
