// The time that the executors' cores offered, and the time that tasks took of it, between any two moments.
import type { ReadLog } from '../reading/read-log';

/** For any time, the sum of how long ago each of the moments before it was. */
function elapsedSince(moments: Float64Array): (time: number) => number {
  const origin = moments.sort()[0] ?? 0;
  let sum = 0;
  const sums = moments.map((moment) => (sum += moment - origin));
  return (time) => {
    let [low, high] = [0, moments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (moments[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? 0 : low * (time - origin) - sums[low - 1];
  };
}

/** A core stands for the room for one task, which `spark.task.cpus` may make several cores. */
export class CoreUse {
  readonly #executors: readonly { readonly start: number; readonly end: number; readonly cores: number }[];
  readonly #busyUntil: (time: number) => number;

  constructor({ application, settings, executors, tasks }: ReadLog) {
    const perTask = Math.max(Number(settings['spark.task.cpus']) || 1, 1);
    this.#executors = executors.map(({ addTime, removeTime = application.endTime, cores }) => ({
      start: addTime,
      end: removeTime,
      cores: Math.floor(cores / perTask),
    }));
    const started = elapsedSince(Float64Array.from(tasks.map(({ startTime }) => startTime)));
    const ended = elapsedSince(Float64Array.from(tasks.map(({ endTime = application.endTime }) => endTime)));
    this.#busyUntil = (time) => started(time) - ended(time);
  }

  offered(from: number, to: number): number {
    return this.#executors.reduce(
      (sum, { start, end, cores }) => sum + cores * Math.max(Math.min(end, to) - Math.max(start, from), 0),
      0,
    );
  }

  /** The driver hears of a task's end after the next has begun, so tasks can seem to take more than was there. */
  busy(from: number, to: number): number {
    return Math.min(this.#busyUntil(to) - this.#busyUntil(from), this.offered(from, to));
  }
}
