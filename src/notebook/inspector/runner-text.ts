import type { StageRecord, TaskRunner } from '../../engine';
import { countOf } from '../common/format';

const HOW: Record<TaskRunner, string> = {
  columnar: 'as columnar steps, without DuckDB',
  duckdb: 'in DuckDB',
  mixed: 'partly as columnar steps and partly in DuckDB',
  javascript: "as JavaScript, which an RDD's functions are written in",
};

/** A line for each way in which the stage's tasks ran, with the number of tasks if they differ. */
export function runnerLines({ runners = [] }: Pick<StageRecord, 'runners'>): string[] {
  return runners.map(({ runner, tasks, whyNotColumnar = '' }) => {
    const ran = runners.length > 1 ? `${countOf(tasks, 'task')} ran` : 'Ran';
    return `${ran} ${HOW[runner]}. ${whyNotColumnar}`.trimEnd();
  });
}
