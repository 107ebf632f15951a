import { t } from '#messages';
import type { StageRecord, TaskRecord, TaskRunner } from '../../engine';
import { formatDuration, joinSentences } from '../common/format';

const HOW: Record<TaskRunner, string> = {
  columnar: t('as columnar steps, without DuckDB'),
  duckdb: t('in DuckDB'),
  mixed: t('partly as columnar steps and partly in DuckDB'),
  javascript: t("as JavaScript, which an RDD's functions are written in"),
};

/** A line for each way in which the stage's tasks ran, with the number of tasks if they differ. */
export function runnerLines(
  { runners = [] }: Pick<StageRecord, 'runners'>,
  tasks: readonly TaskRecord[] = [],
): string[] {
  const waits = tasks.flatMap(({ pythonStartTime }) => pythonStartTime ?? []);
  const inPython = (runner: TaskRunner): string =>
    runner === 'javascript'
      ? t("in Python, which an RDD's functions are written in")
      : t('{how}, which called a Python UDF', { how: HOW[runner] });
  const lines = runners.map(({ runner, tasks, whyNotColumnar = '' }) => {
    const how = waits.length > 0 ? inPython(runner) : HOW[runner];
    return joinSentences([
      runners.length > 1
        ? t('{tasks, plural, one {# task} other {# tasks}} ran {how}.', { tasks, how })
        : t('Ran {how}.', { how }),
      whyNotColumnar,
    ]);
  });
  const starts = waits.filter((wait) => wait > 0);
  if (starts.length === 0) return lines;
  return [
    ...lines,
    t(
      '{tasks, plural, one {# task} other {# tasks}} waited up to {time} for an executor to start Python, which each does once.',
      { tasks: starts.length, time: formatDuration(Math.max(...starts)) },
    ),
  ];
}
