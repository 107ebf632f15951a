import {
  appended,
  emptyTable,
  listOf,
  phrase,
  reason,
  ShufflebookError,
  StreamingQuery,
  viewProperties,
  worded,
  type Engine,
  type Session,
  type StreamLock,
  type TableInfo,
} from '../../engine';
import { claimName, originProperties, tableOrigin } from '../../ingest';
import { ADS } from '../analyses/ads';
import { checkRunOf } from '../analyses/registry';
import { checkKeys, invalidOption } from '../parameters/errors';
import { idLiteral } from '../script/sql-text';
import { adResults } from '../analyses/ads/results';
import { stateTables, STREAM_STATE, type AdIdTypes } from '../analyses/ads/state';
import type { StreamCommand, StreamStatus } from './api';
import { processBatch, storedState } from './process-batch';
import { REPLAY_TABLE, storeReplay } from './replay';
import { openSource, type SocketHost } from './sources';
import { checkSource, describeSource, sourceKind, type AdStreamSpec, type CheckedSource } from './spec';

/** What differs between a browser and Node. */
export interface StreamHost extends SocketHost {
  readonly lock: StreamLock;
}

const COMMAND_KEYS: Readonly<Record<StreamCommand['action'], readonly string[]>> = {
  create: ['source', 'blacklistThreshold', 'strategy'],
  start: ['strategy'],
  pause: [],
  stop: [],
  reset: [],
  lift: ['userId'],
};

async function prepareSource(
  engine: Engine,
  session: Session,
  source: CheckedSource,
  host: SocketHost,
): Promise<Pick<AdStreamSpec, 'source' | 'idTypes'> & { replay?: TableInfo }> {
  switch (source.kind) {
    case 'generator':
      return { source, idTypes: { user: 'BIGINT', ad: 'BIGINT' } };
    case 'websocket':
      return {
        source: { kind: 'websocket', url: source.url },
        idTypes: { user: source.ids, ad: source.ids },
      };
    case 'kafka':
      return {
        source: { kind: 'websocket', url: host.bridgeUrl(source.topic), topic: source.topic },
        idTypes: { user: source.ids, ad: source.ids },
      };
    case 'file': {
      const { table, idTypes, ...read } = await storeReplay(engine, session, source.name, source.content);
      return {
        source: { kind: 'file', name: source.name, rate: source.rate, ...read },
        idTypes,
        replay: table,
      };
    }
  }
}

/** The empty state, and the analysis's six tables as views of it. */
async function firstTables(session: Session, idTypes: AdIdTypes): Promise<TableInfo[]> {
  const origin = originProperties('derived');
  const tables = Object.values(stateTables(idTypes)).map((state) => emptyTable(state, origin));
  for (const table of tables) session.defineTable(table);
  for (const { table, query } of adResults(STREAM_STATE)) {
    const name = `stream_${table}`;
    const { schema } = await session.sql(query, { description: `Define ${name}` });
    const properties = { ...origin, ...viewProperties(query, { output: schema, settings: {} }) };
    tables.push({ name, schema, partitionBy: [], files: [], properties });
  }
  return tables;
}

/** The ads analysis, run batch after batch. */
export class AdStream {
  readonly #query: StreamingQuery<AdStreamSpec>;

  constructor(
    private readonly engine: Engine,
    private readonly host: StreamHost,
  ) {
    this.#query = new StreamingQuery<AdStreamSpec>(
      engine,
      {
        name: 'ads',
        state: ({ idTypes }) => Object.values(stateTables(idTypes)),
        open: (spec, from) => openSource(engine, host, spec, from),
        // The page contacts another host only when its user says so. The Kafka bridge is its own host.
        resumesAlone: (spec) => sourceKind(spec) !== 'websocket',
        process: (session, slice, spec, options) => processBatch(engine, session, slice, spec, options),
      },
      host.lock,
    );
  }

  async status(): Promise<StreamStatus | undefined> {
    const status = await this.#query.status();
    if (!status) return undefined;
    const { spec, ...progress } = status;
    const { blacklistThreshold, strategy, idTypes, timeZone, createTime } = spec;
    const source = { kind: sourceKind(spec), ...worded({ description: describeSource(spec) }) };
    const early = (spec.source.kind === 'file' && spec.source.setAside) || { count: 0, latest: [] };
    const skipped = {
      count: early.count + progress.skipped.count,
      latest: [...early.latest, ...progress.skipped.latest],
    };
    return { ...progress, skipped, source, blacklistThreshold, strategy, idTypes, timeZone, createTime };
  }

  async control(command: StreamCommand): Promise<void> {
    if (!Object.hasOwn(COMMAND_KEYS, command?.action)) {
      throw invalidOption(
        'action',
        phrase('one of {values}', { values: listOf(Object.keys(COMMAND_KEYS)) }),
        command?.action,
      );
    }
    checkKeys(phrase('The action {action}', { action: command.action }), command, [
      'action',
      ...COMMAND_KEYS[command.action],
    ]);
    switch (command.action) {
      case 'create':
        return this.#create(command);
      case 'start':
        return this.#query.start((spec) => ({
          ...spec,
          strategy: checkRunOf(ADS, {}, command.strategy ?? spec.strategy).strategy,
        }));
      case 'pause':
        return this.#query.pause();
      case 'stop':
        return this.#query.stop();
      case 'reset':
        return this.#query.reset((table) => tableOrigin(table) === 'derived');
      case 'lift':
        return this.#lift(String(command.userId));
    }
  }

  /** Goes on with a stream that was running when its tab closed. */
  recover(): Promise<void> {
    return this.#query.recover();
  }

  close(): Promise<void> {
    return this.#query.close();
  }

  #create(command: Extract<StreamCommand, { action: 'create' }>): Promise<void> {
    const checkedRun = checkRunOf(
      ADS,
      { blacklistThreshold: command.blacklistThreshold ?? null },
      command.strategy,
    );
    const checked = checkSource(command.source);
    return this.#query.create(async (session) => {
      if (checked.kind === 'file') claimName(this.engine, REPLAY_TABLE, 'derived');
      const { source, idTypes, replay } = await prepareSource(this.engine, session, checked, this.host);
      const tables = await firstTables(session, idTypes);
      for (const { name } of tables) claimName(this.engine, name, 'derived');
      const spec = {
        source,
        idTypes,
        blacklistThreshold: checkedRun.parameters.blacklistThreshold,
        strategy: checkedRun.strategy,
        timeZone: session.settings.get('spark.sql.session.timeZone'),
        createTime: Date.now(),
      };
      return { spec, tables: replay ? [...tables, replay] : tables };
    });
  }

  #lift(userId: string): Promise<void> {
    return this.#query.amend(async (session, { idTypes }, { lines }) => {
      const options = { description: 'Lift a ban' };
      await session.sql(
        `CREATE TEMPORARY VIEW lift AS
         SELECT user_id, CAST(${lines} AS BIGINT) AS seq, 0L AS bans, 1L AS lifts
         FROM ${STREAM_STATE.bans}
         WHERE user_id = ${idLiteral(userId, idTypes.user) ?? 'NULL'}
         GROUP BY user_id
         HAVING sum(bans) > sum(lifts)`,
        options,
      );
      const before = storedState(this.engine, STREAM_STATE.bans);
      const after = await appended(session, stateTables(idTypes).bans, before, 'lift', options);
      if (after.files.length > before.files.length) return after;
      throw new ShufflebookError(
        'parameter',
        reason('USER_NOT_BANNED', 'User {userId} is not banned.', { userId }),
      );
    });
  }
}
