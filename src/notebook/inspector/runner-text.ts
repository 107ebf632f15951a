import type { StageRecord, TaskRecord, TaskRunner } from '../../engine';
import { countOf, formatDuration } from '../common/format';

const HOW: Record<TaskRunner, string> = {
  columnar: 'as columnar steps, without DuckDB',
  duckdb: 'in DuckDB',
  mixed: 'partly as columnar steps and partly in DuckDB',
  javascript: "as JavaScript, which an RDD's functions are written in",
};

/** A line for each way in which the stage's tasks ran, with the number of tasks if they differ. */
export function runnerLines(
  { runners = [] }: Pick<StageRecord, 'runners'>,
  tasks: readonly TaskRecord[] = [],
): string[] {
  const waits = tasks.flatMap(({ pythonStartTime }) => pythonStartTime ?? []);
  const inPython = (runner: TaskRunner): string =>
    runner === 'javascript'
      ? "in Python, which an RDD's functions are written in"
      : `${HOW[runner]}, which called a Python UDF`;
  const lines = runners.map(({ runner, tasks, whyNotColumnar = '' }) => {
    const ran = runners.length > 1 ? `${countOf(tasks, 'task')} ran` : 'Ran';
    return `${ran} ${waits.length > 0 ? inPython(runner) : HOW[runner]}. ${whyNotColumnar}`.trimEnd();
  });
  const starts = waits.filter((wait) => wait > 0);
  if (starts.length === 0) return lines;
  return [
    ...lines,
    `${countOf(starts.length, 'task')} waited up to ${formatDuration(Math.max(...starts))} for an executor to start Python, which each does once.`,
  ];
}
