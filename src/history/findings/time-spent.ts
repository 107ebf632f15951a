import type { TimeSpent } from '../contract/api';
import { coveredTime, type Facts } from './facts';

export function timeSpent({ log, stages, cores }: Facts): TimeSpent {
  const { startTime, endTime } = log.application;
  const firstJob = [...log.jobs, ...stages].reduce((first, each) => Math.min(first, each.startTime), endTime);
  const criticalPath: TimeSpent['criticalPath'][number][] = [];
  let reached = endTime;
  const endOf = (stage: (typeof stages)[number]): number => stage.startTime + stage.duration;
  // Backwards from the end: what let a stage begin is the last to have ended by then.
  for (const stage of stages.toSorted((a, b) => endOf(b) - endOf(a))) {
    if (endOf(stage) > reached) continue;
    criticalPath.push({ stageId: stage.stageId, attempt: stage.attempt, time: stage.duration });
    reached = stage.startTime;
  }
  return {
    total: endTime - startTime,
    startUp: firstJob - startTime,
    driver: Math.max(endTime - firstJob - coveredTime(stages, endTime), 0),
    criticalPath: criticalPath.reverse(),
    coreTime: cores.offered(startTime, endTime),
    busyCoreTime: cores.busy(startTime, endTime),
  };
}
