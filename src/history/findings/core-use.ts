// The time that the executors' cores offered, and the time that tasks took of it, between any two moments.
import type { ReadLog } from '../reading/read-log';

type Change = readonly [time: number, by: number];

/** The area under a count that changes at moments. */
class Area {
  readonly #times: number[] = [];
  readonly #areas: number[] = [];
  readonly #counts: number[] = [];

  constructor(changes: Change[]) {
    let [area, count] = [0, 0];
    for (const [time, by] of changes.sort((a, b) => a[0] - b[0])) {
      this.#areas.push((area += count * (time - (this.#times.at(-1) ?? time))));
      this.#counts.push((count += by));
      this.#times.push(time);
    }
  }

  until(time: number): number {
    let [low, high] = [0, this.#times.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? 0 : this.#areas[low - 1] + this.#counts[low - 1] * (time - this.#times[low - 1]);
  }
}

/** A core stands for the room for one task, which `spark.task.cpus` may make several cores. */
export class CoreUse {
  readonly #offered: Area;
  readonly #busy: Area;

  constructor({ application, settings, executors, tasks }: ReadLog) {
    const perTask = Math.max(Number(settings['spark.task.cpus']) || 1, 1);
    const during = (start: number, end = application.endTime, count = 1): Change[] => [
      [start, count],
      [Math.max(start, end), -count],
    ];
    this.#offered = new Area(
      executors.flatMap(({ addTime, removeTime, cores }) =>
        during(addTime, removeTime, Math.floor(cores / perTask)),
      ),
    );
    this.#busy = new Area(tasks.flatMap(({ startTime, endTime }) => during(startTime, endTime)));
  }

  offered(from: number, to: number): number {
    return this.#offered.until(to) - this.#offered.until(from);
  }

  /** The driver hears of a task's end after the next has begun, so tasks can seem to take more than was there. */
  busy(from: number, to: number): number {
    return Math.min(this.#busy.until(to) - this.#busy.until(from), this.offered(from, to));
  }
}
