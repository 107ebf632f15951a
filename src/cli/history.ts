import { countOf, formatDuration, reason } from '../engine';
import { asRest, logsIn, openLog, type EventLog } from '../history';
import { inputError } from '../ingest';
import { printTable, type Format } from './results';
import { print, showProgress, warn } from './terminal/output';
import { printable } from './terminal/text-table';

const STAGES_SHOWN = 5;
const NAMES_SHOWN = 5;

export async function history(path: string, { format }: { readonly format: Format }): Promise<void> {
  const logs = await logsIn([{ name: path, content: { path } }]);
  const last = logs[logs.length - 1];
  if (logs.length > 1) {
    const names = logs
      .slice(0, NAMES_SHOWN)
      .map(({ name }) => name)
      .join(', ');
    const applications = new Set(logs.map(({ name }) => name.replace(/(_\d+_\d+)_\d+(\.\w+)*$/, '$1')));
    if (applications.size > 1)
      throw inputError(
        path,
        reason('SEVERAL_EVENT_LOGS', 'it holds {count} logs, such as {names}. Give one of them.', {
          count: logs.length,
          names,
        }),
      );
    warn(`The application has ${logs.length} attempts. This is the last: ${last.name}`);
  }
  const { log } = await openLog(last, {
    onProgress: (share) => showProgress(`Reading: ${Math.floor(100 * share)}%`),
  });
  log.warnings.forEach(warn);
  await (format === 'json' ? print(JSON.stringify(asRest(log))) : printLog(log));
}

function printLines(...lines: string[]): Promise<void> {
  return print(lines.map(printable).join('\n'));
}

async function printLog({ application, jobs, stages, executors, time, findings }: EventLog): Promise<void> {
  const idle =
    time.coreTime > 0
      ? ` Cores were idle for ${Math.round(100 * (1 - time.busyCoreTime / time.coreTime))}% of their time.`
      : '';
  await printLines(
    `${application.name} (${application.id}), Spark ${application.sparkVersion || 'of unknown version'}`,
    `${countOf(jobs.length, 'job')}, ${countOf(stages.length, 'stage')} and ${countOf(executors.length, 'executor')} in ${formatDuration(time.total)}.`,
    `${formatDuration(time.startUp)} passed before the first job, and ${formatDuration(time.driver)} more in the driver alone.${idle}`,
    '',
    'The longest stages on the critical path:',
  );
  const longest = time.criticalPath.toSorted((a, b) => b.time - a.time).slice(0, STAGES_SHOWN);
  await printTable({
    columns: ['stage', 'time', 'tasks', 'name'],
    rows: longest.map(({ stageId, attempt, time: length }) => {
      const stage = stages.find((each) => each.stageId === stageId && each.attempt === attempt);
      return [stageId, formatDuration(length), stage?.taskCount ?? null, stage?.name ?? null];
    }),
  });
  if (findings.length === 0) await print('No findings.');
  for (const [i, { title, cost, message, fixes, lesson }] of findings.entries()) {
    await printLines(
      `${i + 1}. ${title}${cost > 0 ? ` (an estimated ${formatDuration(cost)})` : ''}`,
      `   ${message}`,
      ...fixes.flatMap(({ text, code }) => [
        `   - ${text}`,
        ...(code?.split('\n').map((line) => `       ${line}`) ?? []),
      ]),
      `   Lesson: #/learn/${lesson}`,
      '',
    );
  }
}
