// Reads a topic by offsets. It joins no consumer group, and writes nothing to the brokers.
import { isIP } from 'node:net';
import { Consumer, fetchV13, loggers, ResponseError } from '@platformatic/kafka';
import { FetchIsolationLevels, ListOffsetTimestamps } from '@platformatic/kafka';
import { completeCompressions } from './compression';
import type { Security } from './security';

const MOST_BYTES = 2 ** 20;
/** Waiting for this much keeps a slow topic from becoming one tiny message for each event. */
const LEAST_BYTES = 2 ** 16;
const MOST_WAIT_MS = 250;
const NO_EPOCH = -1;
const NO_SESSION = [0, -1] as const;
export const OFFSET_OUT_OF_RANGE = 1;

completeCompressions();
// With DEBUG=*, the client would log the bytes of each request, and so of a login.
loggers.protocol.enabled = false;

export interface TopicAddress extends Security {
  readonly brokers: readonly string[];
  readonly topic: string;
}

export interface Layout {
  readonly topicId: string;
  /** The broker that leads each partition. */
  readonly leaders: readonly number[];
}

/** Connections to a topic's brokers. After an error, close it and make another. */
export class Topic {
  readonly #client: Consumer;
  #fetches = 0;

  constructor(private readonly address: TopicAddress) {
    const { brokers, tls, sasl } = address;
    this.#client = new Consumer({
      clientId: 'shufflebook',
      groupId: 'shufflebook',
      bootstrapBrokers: [...brokers],
      autocreateTopics: false,
      retries: 0,
      tls,
      // Hosted brokers route by the server name (SNI), which must not be an IP address.
      tlsServerName: brokers.every((broker) => !isIP(broker.split(':')[0])),
      sasl,
    });
    // A connection that is reset during a login reports two errors. The client hears one, and the other would be thrown.
    for (const event of ['client:broker:connect', 'client:broker:failed'] as const)
      this.#client.on(event, ({ connection }) => connection.on('error', () => undefined));
  }

  /** The client asks the brokers again every five seconds. */
  async layout(): Promise<Layout> {
    const { topics } = await this.#client.metadata({ topics: [this.address.topic] });
    const found = topics.get(this.address.topic);
    if (!found) throw new Error("It is one of Kafka's own topics");
    return { topicId: found.id, leaders: found.partitions.map(({ leader }) => leader) };
  }

  /** Where each partition begins or ends. */
  async bounds(side: keyof typeof ListOffsetTimestamps): Promise<number[]> {
    const { topic } = this.address;
    const offsets = await this.#client.listOffsets({
      topics: [topic],
      timestamp: ListOffsetTimestamps[side],
    });
    return (offsets.get(topic) ?? []).map(Number);
  }

  /** What follows the offsets: about MOST_BYTES from each leader. */
  async fetch(
    { topicId, leaders }: Layout,
    offsets: readonly number[],
  ): Promise<fetchV13.FetchResponsePartition[]> {
    // A broker fills its answer in the order of the request, so each partition takes its turn at the front.
    const turn = this.#fetches++;
    const order = leaders.map((_, i) => (i + turn) % leaders.length);
    const connections = await this.#client.connectToBrokers([...new Set(leaders)]);
    const leaderless = leaders.findIndex((leader) => !connections.has(leader));
    if (leaderless >= 0) throw new Error(`Partition ${leaderless} has no leader`);
    const answers = [...connections].map(async ([leader, connection]) => {
      const partitions = order
        .filter((partition) => leaders[partition] === leader)
        .map((partition) => ({
          partition,
          fetchOffset: BigInt(offsets[partition]),
          partitionMaxBytes: MOST_BYTES,
          currentLeaderEpoch: NO_EPOCH,
          lastFetchedEpoch: NO_EPOCH,
        }));
      const limits = [MOST_WAIT_MS, LEAST_BYTES, MOST_BYTES, FetchIsolationLevels.READ_COMMITTED] as const;
      // Version 13 is the first that names a topic by its id, so it cannot read a recreated topic of the same name by mistake.
      const { responses } = await fetchV13.api
        .async(connection, ...limits, ...NO_SESSION, [{ topicId, partitions }], [], '')
        .catch(unlessOutOfRange);
      return responses.flatMap((response) => response.partitions);
    });
    return (await Promise.all(answers)).flat();
  }

  async close(): Promise<void> {
    await this.#client.close().catch(() => undefined);
  }
}

/** An offset that is out of range is an answer about one partition, and not a failure. */
function unlessOutOfRange(error: unknown): fetchV13.FetchResponse {
  if (error instanceof ResponseError && error.errors.every(({ apiCode }) => apiCode === OFFSET_OUT_OF_RANGE))
    return error.response as fetchV13.FetchResponse;
  throw error;
}
