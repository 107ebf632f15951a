// A topic as the frames of the handshake in docs/reference/ads.md.
import { setTimeout as sleep } from 'node:timers/promises';
import { parsePosition, positionText } from './position';
import { committedSteps } from './records';
import { OFFSET_OUT_OF_RANGE, Topic, type TopicAddress } from './topic';
import { describeTrouble, isLoginRefused } from './trouble';

/** A batch takes whole frames, so they are kept small. */
const MESSAGES_PER_FRAME = 1000;
const RETRY_MS = 1000;
/** Hosted brokers throttle a client whose logins keep failing. */
const LOGIN_RETRY_MS = 30_000;

export type Frame =
  | { readonly type: 'resumed'; readonly offset: string | null }
  | { readonly type: 'events'; readonly offset: string; readonly lines: string; readonly gap?: string }
  | { readonly type: 'problem'; readonly message: string | null };

interface Cursor {
  topicId?: string;
  offsets: number[];
  /** What was passed over since the last frame of events. */
  readonly gaps: string[];
}

class AnotherTopic extends Error {}

async function moveIntoRange(topic: Topic, { offsets, gaps }: Cursor, partition: number): Promise<void> {
  const wanted = offsets[partition];
  const first = (await topic.bounds('EARLIEST'))[partition];
  const end = (await topic.bounds('LATEST'))[partition];
  if (wanted < first) {
    gaps.push(
      `Kafka deleted offsets ${wanted} to ${first - 1} of partition ${partition} before they were read.`,
    );
    offsets[partition] = first;
  } else if (wanted > end) {
    gaps.push(
      `Kafka lost the end of partition ${partition}, which went back from offset ${wanted} to ${end}.`,
    );
    offsets[partition] = end;
  }
}

/** One fetch. The cursor moves only over what is in the frames, so after an error it is still the place to go on. */
async function nextFrames(topic: Topic, cursor: Cursor): Promise<Frame[]> {
  const layout = await topic.layout();
  const { topicId } = layout;
  if (cursor.topicId === undefined)
    Object.assign(cursor, { offsets: await topic.bounds('EARLIEST'), topicId });
  if (cursor.topicId !== topicId) throw new AnotherTopic();
  const { offsets, gaps } = cursor;
  while (offsets.length < layout.leaders.length) offsets.push(0);
  const answers = await topic.fetch(layout, offsets);
  for (const { errorCode, partitionIndex } of answers) {
    if (errorCode === OFFSET_OUT_OF_RANGE) await moveIntoRange(topic, cursor, partitionIndex);
  }

  const frames: Frame[] = [];
  const lines: string[] = [];
  function endFrame(): void {
    const gap = gaps.splice(0).join(' ') || undefined;
    frames.push({
      type: 'events',
      offset: positionText({ topicId, offsets }),
      lines: lines.splice(0).join(''),
      gap,
    });
  }
  for (const answer of answers) {
    for (const { next, text } of committedSteps(answer, offsets[answer.partitionIndex])) {
      if (text && lines.length === MESSAGES_PER_FRAME) endFrame();
      if (text) lines.push(text.endsWith('\n') ? text : `${text}\n`);
      offsets[answer.partitionIndex] = next;
    }
  }
  if (lines.length > 0) endFrame();
  return frames;
}

/** Retries after any broker error. For back-pressure, it fetches only once the earlier frames have been consumed. */
export async function* followTopic(
  address: TopicAddress,
  offset: string | null,
  signal: AbortSignal,
): AsyncGenerator<Frame> {
  const from = offset === null ? { offsets: [] } : parsePosition(offset);
  if (!from) {
    const message = "The stream's offset is from another server or a newer Shufflebook. Reset the stream.";
    return yield { type: 'problem', message };
  }
  yield { type: 'resumed', offset };
  const cursor: Cursor = { ...from, offsets: [...from.offsets], gaps: [] };
  let problem: string | null = null;
  let hasRead = false;
  while (!signal.aborted) {
    const topic = new Topic(address);
    let retryMs = RETRY_MS;
    try {
      while (!signal.aborted) {
        const frames = await nextFrames(topic, cursor);
        hasRead = true;
        if (problem !== null) yield { type: 'problem', message: (problem = null) };
        yield* frames;
      }
    } catch (error) {
      const message: string =
        error instanceof AnotherTopic
          ? `The topic ${address.topic} is not the one that this stream has read: it was deleted and created again, or these are other brokers. Reset the stream to read it.`
          : describeTrouble(address, error, hasRead);
      if (isLoginRefused(error)) retryMs = LOGIN_RETRY_MS;
      if (message !== problem) yield { type: 'problem', message: (problem = message) };
    } finally {
      await topic.close();
    }
    await sleep(retryMs);
  }
}

/** What keeps the topic from being read now, if anything. */
export async function checkTopic(address: TopicAddress): Promise<string | undefined> {
  const topic = new Topic(address);
  try {
    await topic.layout();
    return undefined;
  } catch (error) {
    return describeTrouble(address, error);
  } finally {
    await topic.close();
  }
}
