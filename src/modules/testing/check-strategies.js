import { expect } from 'vitest';
import { importFiles } from '../../ingest';
import { fileOf, query } from '../../ingest/testing';
import { runAnalysis, strategiesOf } from '../index';
import { REFERENCES } from './reference';

export const EVERY_RUN = Object.keys(REFERENCES).flatMap((module) =>
  strategiesOf(module).map(({ name }) => [module, name]),
);

/** Imports a shop, and expects each [module, strategy] to give the reference's tables, row for row. `kept` is its filter on rows. */
export async function checkStrategies(engine, { data, param, kept = () => true }, runs) {
  const tables = {
    user_visit_action: data.actions,
    user_info: data.users,
    city_info: data.cities,
    product_info: data.products,
  };
  await importFiles(
    engine,
    Object.entries(tables).map(([name, rows]) => fileOf(name, rows)),
  );
  const hashes = new Map(
    await query(
      engine,
      `SELECT session_id, hash(session_id, CAST(${param.seed} AS INT)) FROM user_visit_action`,
    ),
  );
  for (const [module, strategy] of runs) {
    const { tables: actual, warnings } = await runAnalysis(engine, module, param, { strategy });
    const listed = [...warnings.join().matchAll(/(\w+) \([\d,]+ rows?\)/g)].map(([, key]) => key);
    const dropped =
      strategy === 'filter-hot-keys'
        ? listed.map((key) => (module === 'hot-products' ? Number(key) : key))
        : [];
    expect(actual, `${module} by ${strategy} with ${JSON.stringify(param)}`).toMatchObject(
      REFERENCES[module]({ ...data, actions: data.actions.filter(kept), hashes }, param, dropped),
    );
  }
}
