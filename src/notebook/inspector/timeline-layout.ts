import { groupBy, type TaskRecord } from '../../engine';
import type { Span } from '../state/run-log';

export const LANE_HEIGHT = 26;
export const BAR_HEIGHT = 18;
const MIN_BAR_WIDTH = 1;
const POINTER_REACH = 6;

export interface Bar {
  readonly task: TaskRecord;
  readonly lane: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** The width of the injected delay, at the start of the bar. */
  readonly delayWidth: number;
}

export interface Timeline {
  /** The executor of each lane. */
  readonly executorIds: readonly number[];
  /** Sorted by start time. */
  readonly bars: readonly Bar[];
}

/** A task that is still running reaches to `now`. An executor with several `cores` has a row of its lane for each. */
export function layOutTimeline(
  tasks: readonly TaskRecord[],
  span: Span,
  width: number,
  now = span.end,
  cores: ReadonlyMap<number, number> = new Map(),
): Timeline {
  const executorIds = [...new Set(tasks.map((task) => task.executorId))].sort((a, b) => a - b);
  const lanes = new Map(
    executorIds.map((executorId, lane) => {
      const rows = Math.min(Math.max(cores.get(executorId) ?? 1, 1), BAR_HEIGHT);
      return [executorId, { lane, busyUntil: Array<number>(rows).fill(0) }];
    }),
  );
  const scale = width / Math.max(span.end - span.start, 1);
  const bars = tasks
    .toSorted((a, b) => a.startTime - b.startTime)
    .map((task) => {
      const { lane, busyUntil } = lanes.get(task.executorId) ?? { lane: 0, busyUntil: [0] };
      const row = busyUntil.indexOf(Math.min(...busyUntil));
      busyUntil[row] = task.endTime ?? now;
      const height = BAR_HEIGHT / busyUntil.length;
      const length = ((task.endTime ?? now) - task.startTime) * scale;
      return {
        task,
        lane,
        x: (task.startTime - span.start) * scale,
        y: lane * LANE_HEIGHT + (LANE_HEIGHT - BAR_HEIGHT) / 2 + row * height,
        height,
        // The half pixel keeps back-to-back tasks apart.
        width: Math.max(length - 0.5, MIN_BAR_WIDTH),
        delayWidth: Math.min((task.injectedDelay ?? 0) * scale, length),
      };
    });
  return { executorIds, bars };
}

/** A speculative copy that failed or was killed looks like any other such attempt. */
export type Look = 'plain' | 'failed' | 'killed' | 'speculative' | 'delay';

export interface BarPath {
  readonly stageId: number;
  readonly look: Look;
  readonly d: string;
}

/** One SVG path for each stage and look, so that thousands of tasks cost a handful of elements. */
export function barPaths(bars: readonly Bar[]): BarPath[] {
  const delays = bars.filter((bar) => bar.delayWidth > 0).map((bar) => ({ ...bar, width: bar.delayWidth }));
  return [...paths(bars, lookOf), ...paths(delays, () => 'delay')];
}

function lookOf({ task: { status, speculative } }: Bar): Look {
  if (status === 'failed' || status === 'killed') return status;
  return speculative ? 'speculative' : 'plain';
}

function paths(bars: readonly Bar[], look: (bar: Bar) => Look): BarPath[] {
  return [...groupBy(bars, (bar) => `${bar.task.stageId} ${look(bar)}`).values()].map((group) => ({
    stageId: group[0].task.stageId,
    look: look(group[0]),
    d: merged(group)
      .map(
        ({ x, y, width, height }) => `M${x.toFixed(1)} ${y}h${width.toFixed(1)}v${height}H${x.toFixed(1)}z`,
      )
      .join(''),
  }));
}

/** Joins bars that overlap on screen, so that there are never more shapes than pixels. */
function merged(bars: readonly Bar[]): Bar[] {
  return [...groupBy(bars, (bar) => bar.y).values()].flatMap((lane) => {
    const shapes: Bar[] = [];
    for (const bar of lane) {
      const last = shapes.at(-1);
      if (!last || bar.x > last.x + last.width) shapes.push(bar);
      else shapes[shapes.length - 1] = { ...last, width: Math.max(last.width, bar.x + bar.width - last.x) };
    }
    return shapes;
  });
}

/** The index of the bar under or next to a point, or -1. */
export function barAt(bars: readonly Bar[], x: number, y: number): number {
  const lane = Math.floor(y / LANE_HEIGHT);
  let nearest = -1;
  let reach = POINTER_REACH;
  bars.forEach((bar, index) => {
    if (bar.lane !== lane) return;
    const inOtherRow = bar.height < BAR_HEIGHT && (y < bar.y || y > bar.y + bar.height);
    const distance = Math.max(bar.x - x, x - bar.x - bar.width, 0) + (inOtherRow ? POINTER_REACH / 2 : 0);
    if (distance < reach) [nearest, reach] = [index, distance];
  });
  return nearest;
}

/** Axis ticks at round times from zero, with at most `most` intervals. */
export function timeTicks(duration: number, most: number): number[] {
  const least = Math.max(duration / Math.max(most, 1), 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  return Array.from({ length: Math.floor(duration / step) + 1 }, (_, i) => i * step);
}
