// An analyst's everyday queries, on the tables as they were imported.
import { OWN_SQL } from '../queries/own-sql';
import { loadSql } from '../sql/load';
import { orderedLog } from '../support/data';
import { figure } from '../support/output';
import { queryCase, runDuel, type DuelFigures } from './duel';
import type { Bench } from './part';

export async function ownSql(bench: Bench): Promise<DuelFigures> {
  const { files } = await orderedLog('uniform', bench.queryActions);
  return runDuel(bench, {
    title: `Everyday SQL, ${figure(bench.queryActions)} actions`,
    cases: OWN_SQL.map(queryCase),
    files,
    peer: { files, load: loadSql('', false) },
    reach: { mean: 1.5, worst: 0.5 },
  });
}
