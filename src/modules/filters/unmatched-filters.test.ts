import { afterAll, beforeAll, expect, test } from 'vitest';
import { importFiles } from '../../ingest';
import { fileOf, startImportingEngine } from '../../ingest/testing';
import { runAnalysis } from '..';

let engine;
beforeAll(async () => {
  engine = await startImportingEngine();
  const action = { session_id: 's', user_id: 1, date: '2019-07-17', action_time: '2019-07-17 10:00:00' };
  await importFiles(engine, [
    fileOf('user_visit_action', [
      { ...action, search_keyword: '火锅' },
      { ...action, search_keyword: '你好，世界' },
    ]),
    fileOf('user_info', [{ user_id: 1, sex: 'male' }]),
  ]);
});
afterAll(() => engine.close());

test.each([
  [{ sex: 'Male', keywords: '火锅' }, ['No user has the sex "Male". Did you mean "male"?']],
  [
    { keywords: '火锅，温泉' },
    ['Nobody searched for "火锅，温泉". Separate values with a plain comma: "火锅,温泉".'],
  ],
  [{ sex: 'male', keywords: '你好，世界' }, []],
])('the filters %j are explained', async (param, warnings) => {
  expect((await runAnalysis(engine, 'sessions', param)).warnings).toEqual(warnings);
});
