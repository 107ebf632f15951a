import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installed, run } from '../../systems/support/install.js';
import { INPUTS } from '../sql/load';
import { ROOT } from './cache';
import { OWN_COLUMNS } from './own-columns';
import { sortByTime } from './time-order';

export const SKEWS = { uniform: 0, skewed: 0.5 };

const SHOP_WEEKS = 8;
const LOG_FILE = 'user_visit_action.csv';

export type DataSetName = keyof typeof SKEWS;

export interface DataSet {
  readonly folder: string;
  readonly files: string[];
}

export function cli(...args: string[]): Promise<unknown> {
  return run(process.execPath, [join(ROOT, 'dist/node/cli.js'), ...args]);
}

/** Cached files go out of use when the generator's code changes. */
function generatorVersion(): string {
  const folder = join(ROOT, 'src/modules/generator');
  const hash = createHash('sha256');
  for (const name of readdirSync(folder).sort())
    if (!name.includes('.test.')) hash.update(readFileSync(join(folder, name)));
  return hash.digest('hex').slice(0, 8);
}

async function generated(
  name: string,
  settings: { actions: number; skew?: number; weeks?: number },
  rewrite?: (log: string) => Promise<void>,
): Promise<DataSet> {
  const flags = Object.entries(settings).flatMap(([key, value]) => [`--${key}`, String(value)]);
  const folder = await installed(
    `bench-${name}-${settings.actions}-${generatorVersion()}`,
    async (into: string) => {
      await cli('generate', ...flags, '--out', into);
      await rewrite?.(join(into, LOG_FILE));
    },
  );
  return { folder, files: INPUTS.map((table) => join(folder, `${table}.csv`)) };
}

/** As the generator writes it: a week in the course's layout, one visit after another. */
export function dataSet(name: DataSetName, actions: number): Promise<DataSet> {
  return generated(name, { actions, skew: SKEWS[name] });
}

/** The same actions in time order, with three columns of the log's own. */
export function orderedLog(name: DataSetName, actions: number): Promise<DataSet> {
  return generated(`ordered-${name}`, { actions, skew: SKEWS[name] }, (log) => sortByTime(log, OWN_COLUMNS));
}

/** The path of a shop's log of several weeks, in time order, with events, prices and users who return. */
export async function eventLog(actions: number): Promise<string> {
  const { folder } = await generated('events', { actions, weeks: SHOP_WEEKS }, sortByTime);
  return join(folder, LOG_FILE);
}
