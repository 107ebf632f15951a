// Sums up, for the event log, which map outputs a stage's tasks are about to read.
import type { ShuffleFlow } from '../../contract/events';
import type { Draws } from '../../contract/key-sample';
import type { StageSpec } from '../../contract/stage';
import { total } from '../../core/total';
import { outstandingKeys } from '../events/outstanding-keys';
import type { BlockTracker, TrackedShuffle } from './block-tracker';
import { shuffleReads, type ShuffleRead } from './shuffle-reads';

const MAX_SOURCES = 16;
const MAX_TARGETS = 32;

export function shuffleFlow({ tasks }: StageSpec, tracker: BlockTracker): ShuffleFlow | undefined {
  const reads = tasks.map((task) => shuffleReads(task, tracker));
  const shuffles = [...new Set(reads.flat().map(({ shuffle }) => shuffle))].sort(
    (a, b) => a.stageId - b.stageId,
  );
  if (shuffles.length === 0) return undefined;

  const mapStep = Math.ceil(total(shuffles.map(({ outputs }) => outputs.length)) / MAX_SOURCES);
  const taskStep = Math.ceil(tasks.length / MAX_TARGETS);
  const sources: ShuffleFlow['sources'][number][] = [];
  const firstSource = new Map<TrackedShuffle, number>();
  for (const shuffle of shuffles) {
    const { stageId, outputs } = shuffle;
    firstSource.set(shuffle, sources.length);
    for (let from = 0; from < outputs.length; from += mapStep)
      sources.push({ stageId, maps: [from, Math.min(from + mapStep, outputs.length)] });
  }

  function matrix(bytesOf: (read: ShuffleRead) => number): number[][] {
    const sums = sources.map(() => new Array<number>(Math.ceil(tasks.length / taskStep)).fill(0));
    reads.forEach((own, task) => {
      for (const read of own) {
        const source = (firstSource.get(read.shuffle) ?? 0) + Math.floor(read.map / mapStep);
        sums[source][Math.floor(task / taskStep)] += Math.round(bytesOf(read));
      }
    });
    return sums;
  }

  const samples = shuffles.flatMap(({ outputs }) =>
    outputs.flatMap((output) => (output?.draws ? { draws: output.draws, bytes: total(output.bytes) } : [])),
  );
  const { part, keys } = outstandingKeys(samples);
  const largest = shuffles.reduce((a, b) => (bytesWritten(b) > bytesWritten(a) ? b : a));
  const hotKeys = keys.map((key) => {
    const shares = new Map<Draws, Map<number, number>>();
    for (const { draws } of samples) shares.set(draws, sharesByReducer(draws, part, key));
    const bytes = matrix(({ shuffle, map, reducers: [from, to] }) => {
      const output = shuffle.outputs[map];
      const own = output?.draws && shares.get(output.draws);
      let sum = 0;
      for (let reducer = from; own && reducer < to; reducer++)
        sum += (own.get(reducer) ?? 0) * output.bytes[reducer];
      return sum;
    });
    return { column: largest.layout.keyNames?.[part], key, bytes };
  });
  return { sources, taskStep, bytes: matrix(({ bytes }) => bytes), hotKeys };
}

function bytesWritten({ outputs }: TrackedShuffle): number {
  return total(outputs.map((output) => (output ? total(output.bytes) : 0)));
}

/** The key's share of the draws that went to each reducer. */
function sharesByReducer({ parts, reducers }: Draws, part: number, key: string): Map<number, number> {
  const [all, hits] = [new Map<number, number>(), new Map<number, number>()];
  reducers.forEach((reducer, i) => {
    all.set(reducer, (all.get(reducer) ?? 0) + 1);
    if (parts.at(part)?.[i] === key) hits.set(reducer, (hits.get(reducer) ?? 0) + 1);
  });
  return new Map([...hits].map(([reducer, count]) => [reducer, count / (all.get(reducer) ?? count)]));
}
