// A window's partitions, and the order of their rows. Windows that follow one another often have the same, and share them.
import { range } from '../../batch/counting';
import type { WindowOperator } from '../../contract/steps';
import { startsOf } from './codes';
import type { Compare } from './compare';
import { evaluateAll } from './evaluate';
import { groupsOf, type Groups } from './groups';
import { orderOf } from './ordering';
import { compareBy, sortGroups, type Ordering } from './sorting';
import type { Frame } from './vector';
import { onReset } from './work-arrays';

interface Sorted {
  readonly rows: Int32Array;
  /** Where each partition starts among them. */
  readonly starts: Int32Array;
  /** Whether they are the frame's rows as they come. */
  readonly inTurn: boolean;
}

interface Partitions {
  readonly groups: Groups;
  sorted(): Sorted;
  compare(): Compare;
}

/** The last window's, with all that decided them. */
let latest: { readonly given: readonly unknown[]; readonly partitions: Partitions } | undefined;
onReset(() => (latest = undefined));

export function partitionsOf(frame: Frame, { partitionBy, orders, presorted }: WindowOperator): Partitions {
  const keys = evaluateAll(partitionBy, frame);
  const orderKeys = evaluateAll(
    orders.map(({ key }) => key),
    frame,
  );
  const directions = orders.map(({ descending, nullsFirst }) => `${descending} ${nullsFirst}`);
  const given = [frame.length, keys.length, ...keys, ...orderKeys, ...directions];
  if (latest?.given.length === given.length && latest.given.every((part, i) => part === given[i]))
    return latest.partitions;

  const groups = groupsOf(keys, frame.length);
  let ordering: Ordering | undefined;
  let sorted: Sorted | undefined;
  const order = (): Ordering => (ordering ??= orderOf(orders, frame));
  const sort = (): Sorted =>
    presorted
      ? {
          rows: range(0, frame.length),
          starts: groups.starts ?? startsOf(groups.ids, groups.count),
          inTurn: true,
        }
      : { ...sortGroups(groups.ids, groups.count, order()), inTurn: false };
  latest = {
    given,
    partitions: { groups, sorted: () => (sorted ??= sort()), compare: () => compareBy(order()) },
  };
  return latest.partitions;
}
