import type { Settings } from '../../../core/settings/settings';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { arrangeForFiles } from '../../execution/table-writer';
import { explain } from '../../../planner/explain';
import type { ExplainMode, Statement } from '../../../contract/ast';
import { outputOf } from '../../../sql/plan/plan-tree';
import { schemaOf, type ActiveStatement } from '../state/statement';
import { alter, refresh } from './alter';
import { analyze } from './analyze';
import { cache, uncache } from './caching';
import { createDatabase, describeDatabase, dropDatabase, use } from './databases';
import { createTable, createTableLike, createView, drop, planTable, truncate } from './definitions';
import { createFunction, dropFunction } from './functions';
import { insert, planInsert } from './insert';
import { describe, describeSchema, show, showOf } from './inspection';
import { listing, type Listing } from './listing';
import { load } from './load';

/** Gives one row more than `maxRows` if there is one, and nothing for a command without a result. */
export async function execute(command: Statement, statement: ActiveStatement): Promise<Listing | void> {
  const { settings, caches } = statement.session;
  switch (command.kind) {
    case 'query': {
      const analysed = statement.analyse(command.query);
      return {
        schema: schemaOf(analysed),
        rows: await statement.run.collect(analysed.plan, (statement.options.maxRows ?? Infinity) + 1),
      };
    }
    case 'explain':
      return listing(['plan'], [[await explainStatement(command.mode, command.statement, statement)]]);
    case 'create-view':
      return createView(command, statement);
    case 'create-table':
      return createTable(command, statement);
    case 'create-function':
      return createFunction(command, statement);
    case 'drop-function':
      return dropFunction(command, statement);
    case 'insert':
      return insert([command], statement);
    case 'multi-insert':
      return insert(command.inserts, statement);
    case 'load':
      return load(command, statement);
    case 'create-table-like':
      return createTableLike(command, statement);
    case 'alter':
      return alter(command, statement);
    case 'refresh':
      return refresh(command, statement);
    case 'create-database':
      return createDatabase(command, statement);
    case 'drop-database':
      return dropDatabase(command, statement);
    case 'describe-database':
      return describeDatabase(command, statement);
    case 'use':
      return use(command, statement);
    case 'drop':
      return drop(command, statement);
    case 'truncate':
      return truncate(command, statement);
    case 'cache':
      return cache(command, statement);
    case 'uncache':
      return uncache(command, statement);
    case 'clear-cache':
      return caches.clear();
    case 'analyze':
      return analyze(command, statement);
    case 'show':
      return show(command, statement);
    case 'show-of':
      return showOf(command, statement);
    case 'describe':
      return describe(command, statement);
    case 'describe-query':
      return describeSchema(schemaOf(statement.analyse(command.query)));
    case 'set':
      return reconfiguring(statement, () => set(command, settings, statement.warnings));
    case 'reset':
      return reconfiguring(statement, () => settings.reset(command.key));
  }
}

/** Passes a change of settings on to the cluster. */
function reconfiguring<T>({ session: { settings, runtime } }: ActiveStatement, change: () => T): T {
  const key = 'spark.executor.instances';
  const before = settings.assignment(key);
  const result = change();
  runtime.cluster.configure(settings);
  if (settings.assignment(key) !== before) runtime.cluster.resize(settings.get(key));
  return result;
}

function set(
  { key, value, verbose }: Statement & { kind: 'set' },
  settings: Settings,
  warnings: Set<string>,
): Listing {
  if (key === undefined) {
    if (verbose)
      return listing(
        ['key', 'value', 'meaning'],
        settings.list().map((one) => [one.key, one.value ?? '<undefined>', one.meaning]),
      );
    return listing(
      ['key', 'value'],
      [...settings.assignments().keys()].sort().map((name) => [name, settings.text(name) ?? null]),
    );
  }
  const warning = value === undefined ? undefined : settings.set(key, value);
  if (warning) warnings.add(warning);
  return listing(['key', 'value'], [[key, settings.text(key) ?? '<undefined>']]);
}

async function explainStatement(
  mode: ExplainMode,
  command: Statement,
  statement: ActiveStatement,
): Promise<string> {
  const { run } = statement;
  if (command.kind === 'query') {
    const { plan: analysed, names } = statement.analyse(command.query);
    return explain(
      mode,
      { parsed: command.query, names, analysed, ...(await run.plan(analysed, 'collect')) },
      run.context,
    );
  }
  const insertion = command.kind === 'insert' ? planInsert(command, statement) : undefined;
  const { plan, shape } =
    command.kind === 'create-table'
      ? planTable(command, statement)
      : { plan: insertion?.plan, shape: insertion?.table };
  if (!plan || !shape || !('query' in command) || !command.query)
    throw new ShufflebookError(
      'unsupported',
      reason('UNSUPPORTED_FEATURE', 'EXPLAIN takes a query, an INSERT or a CREATE TABLE AS.'),
    );
  const analysed = arrangeForFiles(plan, shape);
  const names = outputOf(analysed).map((column) => column.name);
  return explain(
    mode,
    { parsed: command.query, names, analysed, ...(await run.plan(analysed, 'write')) },
    run.context,
  );
}
