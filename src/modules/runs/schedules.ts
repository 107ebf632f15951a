// Repeating runs. Marking a schedule as fired and queuing its run are one transaction, so of several tabs one fires.
import { Cron } from 'croner';
import {
  fixedOffset,
  isTimeZone,
  normalizeTimeZone,
  phrase,
  verbatim,
  type CatalogReader,
  type Engine,
  type Json,
} from '../../engine';
import { analysisNamed, type ModuleName } from '../analyses/registry';
import { parameterError } from '../parameters/errors';
import type { ScheduleInfo, SubmitOptions } from './api';
import { readDocument, toDocument } from './documents';
import { historyDocument, isActive, readHistory, withQueued, type NewRun } from './history';
import { noteInterruptions } from './manage';
import { newRun, perform } from './run-analysis';
import { FOR_YESTERDAY, withDates } from '../parameters/yesterday';

const KEY = 'tasks/schedules';
const CHECK_MS = 5000;

interface Schedule extends Omit<ScheduleInfo, 'nextTime'> {
  /** When it was made, or last fired. */
  readonly since: number;
}

interface Schedules {
  readonly lastId: number;
  readonly all: readonly Schedule[];
}

async function readSchedules(catalog: CatalogReader): Promise<Schedules> {
  const { lastId, all } = (await readDocument<Schedules>(catalog, KEY)) ?? { lastId: 0, all: [] };
  return { lastId, all: all.map((one) => ({ ...one, timeZone: normalizeTimeZone(one.timeZone) })) };
}

function nextTime({
  cron,
  timeZone,
  since,
}: Pick<Schedule, 'cron' | 'timeZone' | 'since'>): number | undefined {
  if (!isTimeZone(timeZone)) return undefined;
  // Croner knows only Intl's zones, so a fixed offset is reckoned as UTC with a shifted clock.
  const offset = fixedOffset(timeZone);
  const shift = 1000 * (offset ?? 0);
  const timezone = offset === undefined ? timeZone : 'UTC';
  const next = new Cron(cron, { timezone, mode: '5-part' }).nextRun(new Date(since + shift));
  return next ? next.getTime() - shift : undefined;
}

function checkCron(cron: string, timeZone: string): void {
  let problem = phrase('It needs five fields: minute, hour, day, month and weekday, as in "0 6 * * *".');
  try {
    // Croner would take a date too, and run once.
    if (/^(@\w+|[^\s:]+(\s+[^\s:]+){4})$/.test(cron)) {
      if (nextTime({ cron, timeZone, since: Date.now() }) !== undefined) return;
      problem = phrase('That time never comes.');
    }
  } catch (error) {
    problem = verbatim((error as Error).message.replace(/^Cron\w+: /, ''));
  }
  throw parameterError('INVALID_CRON', '{cron} is not a cron schedule. {problem}', {
    cron: { field: 'cron', text: JSON.stringify(cron) },
    problem,
  });
}

export async function listSchedules(engine: Engine): Promise<ScheduleInfo[]> {
  const { all } = await readSchedules(engine.catalog);
  return all.map(({ since, ...schedule }) => ({ ...schedule, nextTime: nextTime({ ...schedule, since }) }));
}

/** Whatever dates it is given, a repeating run is for yesterday. */
export async function addSchedule(
  engine: Engine,
  givenCron: string,
  module: ModuleName,
  given: Record<string, Json> = {},
  options: SubmitOptions = {},
): Promise<number> {
  const { parameters, subject = phrase('This analysis') } = analysisNamed(module);
  if (!Object.keys(FOR_YESTERDAY).every((key) => key in parameters.entries))
    throw parameterError('CANNOT_REPEAT', '{subject} takes no dates, so it cannot repeat for yesterday.', {
      subject,
    });
  const cron = String(givenCron).trim();
  const timeZone = engine.session.settings.get('spark.sql.session.timeZone');
  const param = { ...given, ...FOR_YESTERDAY };
  const run = newRun(engine, module, param, { ...options, queue: options.queue ?? 'long' });
  checkCron(cron, timeZone);
  let scheduleId = 0;
  await engine.catalog.update(async (stored) => {
    const { lastId, all } = await readSchedules(stored);
    scheduleId = lastId + 1;
    const schedule: Schedule = { ...run, param, scheduleId, cron, timeZone, since: Date.now() };
    return { documents: { [KEY]: toDocument({ lastId: scheduleId, all: [...all, schedule] }) } };
  });
  return scheduleId;
}

export function removeSchedule(engine: Engine, scheduleId: number): Promise<void> {
  return engine.catalog.update(async (stored) => {
    const { lastId, all } = await readSchedules(stored);
    const kept = all.filter((schedule) => schedule.scheduleId !== scheduleId);
    if (kept.length === all.length)
      throw parameterError('UNKNOWN_SCHEDULE', 'There is no schedule {id}.', { id: String(scheduleId) });
    return { documents: { [KEY]: toDocument({ lastId, all: kept }) } };
  });
}

/** Starts one run for each schedule that is due, however many of its times have passed. Resolves when they end. */
export async function fireSchedules(engine: Engine, now: number): Promise<void> {
  const isDue = (schedule: Schedule): boolean => (nextTime(schedule) ?? Infinity) <= now;
  if (!(await readSchedules(engine.catalog)).all.some(isDue)) return;
  await noteInterruptions(engine);
  const fired: { run: NewRun; taskId: number; timeZone: string }[] = [];
  await engine.catalog.update(async (stored) => {
    const schedules = await readSchedules(stored);
    let history = await readHistory(stored);
    const busy = history.entries.filter(isActive).map(({ scheduleId }) => scheduleId);
    const all = schedules.all.map((schedule) => {
      const { scheduleId, name, module, strategy, queue, timeZone } = schedule;
      // Waiting for its previous run keeps a slow schedule from filling the queue.
      if (!isDue(schedule) || busy.includes(scheduleId)) return schedule;
      const run = {
        scheduleId,
        name,
        module,
        strategy,
        queue,
        param: withDates(schedule.param, timeZone, now),
      };
      history = withQueued(history, run, engine.catalog.owner);
      fired.push({ run, taskId: history.lastId, timeZone });
      return { ...schedule, since: now };
    });
    return { documents: { ...historyDocument(history), [KEY]: toDocument({ ...schedules, all }) } };
  });
  await Promise.allSettled(
    fired.map(({ run, taskId, timeZone }) =>
      perform(engine, run, Promise.resolve(taskId), { detail: false }, timeZone),
    ),
  );
}

/** Keeps schedules firing, and marks the runs of closed tabs as interrupted, until the returned function is called. */
export function startSchedules(engine: Engine): () => void {
  // A store that cannot be read is reported by the calls that list runs and schedules.
  const check = (): void => void fireSchedules(engine, Date.now()).catch(() => undefined);
  noteInterruptions(engine).then(check, () => undefined);
  const timer = setInterval(check, CHECK_MS);
  // In Node, the timer alone must not keep the process alive.
  (timer as { unref?: () => void }).unref?.();
  return () => clearInterval(timer);
}
