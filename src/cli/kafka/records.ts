import type { fetchV13 } from '@platformatic/kafka';

const TRANSACTIONAL = 1 << 4;
/** A batch that marks the end of a transaction, and holds no messages. */
const CONTROL = 1 << 5;

/** One move forward in a partition, with the message that it passes, if any. */
export interface OffsetAdvance {
  readonly next: number;
  readonly text?: string;
}

/**
 * The committed messages of a fetch, from the offset `from` on. The client's own filter is not used: it lets an
 * aborted transaction through when its end is in a later fetch, or when its producer has aborted another.
 */
export function* committedSteps(
  { records: batches, abortedTransactions }: fetchV13.FetchResponsePartition,
  from: number,
): Generator<OffsetAdvance> {
  const ahead = (abortedTransactions ?? []).toSorted((a, b) => Number(b.firstOffset - a.firstOffset));
  const aborting = new Set<bigint>();
  for (const { firstOffset, lastOffsetDelta, attributes, producerId, records } of batches ?? []) {
    const first = Number(firstOffset);
    const last = first + lastOffsetDelta;
    while (ahead.length > 0 && ahead.at(-1)!.firstOffset <= last) aborting.add(ahead.pop()!.producerId);
    if (attributes & CONTROL) aborting.delete(producerId);
    else if (!(attributes & TRANSACTIONAL && aborting.has(producerId))) {
      for (const { offsetDelta, value } of records) {
        // A broker sends whole batches, so the first may begin before `from`.
        if (first + offsetDelta >= from) yield { next: first + offsetDelta + 1, text: value?.toString() };
      }
    }
    // Compaction may have removed the batch's last messages.
    if (last >= from) yield { next: last + 1 };
  }
}
