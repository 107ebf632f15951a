import type { ShuffleLayout } from '../../contract/stage';
import type { MapOutput } from '../../contract/shuffle-blocks';
import { total } from '../../core/total';
import { commonestKeys, shortKey } from '../../contract/key-sample';
import type { ShuffleSummary } from '../../contract/events';

const MAX_MAP_ROWS = 16;
const MAX_REDUCER_COLUMNS = 40;

export type MapSizes = Pick<MapOutput, 'rows' | 'bytes' | 'hotKeys'>;

export function summarizeShuffle(
  outputs: readonly MapSizes[],
  { partitions, keyNames }: ShuffleLayout,
): ShuffleSummary {
  const mapStep = Math.ceil(outputs.length / MAX_MAP_ROWS) || 1;
  const reducerStep = Math.ceil(partitions / MAX_REDUCER_COLUMNS);
  const blockBytes = Array.from({ length: Math.ceil(outputs.length / mapStep) }, () =>
    new Array<number>(Math.ceil(partitions / reducerStep)).fill(0),
  );
  outputs.forEach(({ bytes }, map) => {
    const row = blockBytes[Math.floor(map / mapStep)];
    bytes.forEach((size, reducer) => (row[Math.floor(reducer / reducerStep)] += size));
  });
  return {
    reducers: partitions,
    rows: total(outputs.map(({ rows }) => total(rows))),
    bytes: total(blockBytes.flat()),
    mapStep,
    reducerStep,
    blockBytes,
    keyNames,
    hotKeys: commonestKeys(outputs.flatMap(({ hotKeys = [] }) => hotKeys)).map(({ key, rows }) => ({
      key: shortKey(key),
      rows,
    })),
  };
}
