// What a statement has to work with while it runs.
import type { Settings } from '../../../core/settings/settings';
import type { Schema } from '../../../core/types';
import { StatementRun } from '../../execution/statement-run';
import type { UserFunction } from '../../../functions/kernels/protocol';
import { leafParallelism } from '../../../planner/context';
import type { Runtime } from '../../execution/runtime';
import type { Analysed, Names, StatementContext } from '../../../sql/analyser/context';
import { analyse } from '../../../sql/analyser/queries';
import type { Query, TableName } from '../../../contract/ast';
import { environmentSettings } from '../../../functions/binding/environment';
import type { Environment } from '../../../functions/binding/binding';
import { parseDataType } from '../../../sql/parser/data-types';
import { NO_ORGANIZATION, selectAll } from '../../../sql/parser/queries';
import { outputOf } from '../../../sql/plan/plan-tree';
import type { QueryOptions } from '../../../contract/query';
import type { Caches, Dependencies } from './caches';
import type { NamesThen, Relations } from './relations';
import type { Frame } from '../../../contract/frames';
import { frameQuery } from '../../../sql/analyser/frames';

export interface SessionState {
  readonly runtime: Runtime;
  readonly settings: Settings;
  readonly relations: Relations;
  readonly caches: Caches;
  readonly functions: Map<string, UserFunction>;
  /** Runs changes to the catalog one at a time, across all sessions, so that none is made from a stale table. */
  readonly exclusively: <T>(change: () => Promise<T>) => Promise<T>;
}

export class ActiveStatement {
  readonly warnings = new Set<string>();
  /** The session's own functions that the statement calls. */
  readonly calledFunctions = new Set<string>();
  readonly env: Environment;
  readonly run: StatementRun;

  constructor(
    readonly session: SessionState,
    text: string,
    readonly options: QueryOptions,
  ) {
    const { runtime } = session;
    // A SET elsewhere must not reach a statement that has begun.
    const settings = session.settings.copy();
    this.run = new StatementRun(
      runtime,
      { settings, cores: runtime.cluster.cores, warnings: this.warnings },
      text,
      options,
    );
    this.env = {
      ...environmentSettings(settings),
      now: BigInt(Date.now()) * 1000n,
      nextSeed: () => crypto.getRandomValues(new BigInt64Array(1))[0],
      parseDataType,
      database: session.relations.database,
    };
  }

  analyse(query: Query): Analysed {
    return analyse(query, this.context());
  }

  /** `uncached` lists the relations whose caches are being planned, and which must be read as they are. */
  context(used: Dependencies = new Map(), uncached: readonly (string | Frame)[] = []): StatementContext {
    const { relations, caches, functions } = this.session;
    const names: Names = {
      userFunctionNames: () => [...functions.keys()],
      userFunction: (name) => {
        if (functions.has(name)) this.calledFunctions.add(name);
        return functions.get(name);
      },
      database: relations.database,
      relationNames: () => relations.names(),
      relation: (parts) => {
        const key = parts.join('.').toLowerCase();
        used.set(key, { parts, definition: relations.definition(parts) });
        if (uncached.includes(key)) return relations.entry(parts);
        const cached = caches.find(parts, used, (dependencies) => {
          const analysed = analyse(
            wholeTable({ parts, position: { line: 1, column: 1 } }),
            this.context(dependencies, [...uncached, key]),
          );
          return { plan: analysed.plan, schema: schemaOf(analysed) };
        });
        return cached ?? relations.entry(parts);
      },
      asOf: (snapshot) => {
        const views = snapshot as NamesThen;
        const { database = relations.database } = views;
        const relation: Names['relation'] = (parts) => {
          if (parts.length > 1) return names.relation(parts);
          const name = parts[0].toLowerCase();
          const then = views.get(name);
          if (!then) return names.relation([database, name]);
          return then === relations.views.get(name) ? names.relation(parts) : relations.entryOf(then, parts);
        };
        return { ...names, database, relation };
      },
      cachedFrame: (frame) =>
        uncached.includes(frame)
          ? undefined
          : caches.findFrame(frame, used, (dependencies) => {
              const analysed = analyse(frameQuery(frame), this.context(dependencies, [...uncached, frame]));
              return { plan: analysed.plan, schema: schemaOf(analysed) };
            }),
    };
    const { context } = this.run;
    return {
      names,
      settings: context.settings,
      env: this.env,
      leafParallelism: leafParallelism(context),
      parameters: this.options.parameters ?? {},
      warnings: this.warnings,
    };
  }
}

export function wholeTable({ parts, position }: TableName): Query {
  return {
    position,
    ctes: [],
    body: selectAll({ position, kind: 'table', name: parts }),
    organization: NO_ORGANIZATION,
  };
}

export function schemaOf({ plan, names }: Analysed): Schema {
  return outputOf(plan).map(({ type, declared }, i) => ({
    name: names[i],
    type,
    ...(declared && { declared }),
  }));
}
