// What a DataFrame does, as against what it becomes: its actions, its cache and its views.
import type * as Ast from '../../../contract/ast';
import { sparkTypeOf, type SparkSchema } from '../../../core/spark-type';
import { parseStorageLevel, type StorageLevel } from '../../../contract/storage-level';
import { structOf, typeName, type Schema } from '../../../core/types';
import { toJavaScript } from '../../../core/values/user-values';
import type { FrameRows } from '../../rdd/frame-protocol';
import { check } from '../arguments';
import type { DataFrame } from './data-frame';
import { execute, FrameHandle } from './frame-handle';
import { tableText, treeText } from './printing';
import { queryOf } from './syntax';

/** A field for each column. Values are as an RDD's are: a BIGINT is a bigint, and a time a Date. */
export type Row = Record<string, unknown>;

const EXPLAIN_MODES: readonly Ast.ExplainMode[] = ['simple', 'extended', 'codegen', 'cost', 'formatted'];

function objectsOf({ schema, rows }: FrameRows): Row[] {
  checkDistinctNames(schema, 'A Row');
  return rows.map((row) => toJavaScript(row, structOf(schema)) as Row);
}

/** Those that give nothing back run in the order called, and need no `await`. */
export abstract class FrameActions {
  async collect(): Promise<Row[]> {
    return objectsOf(await (await this.#ready()).rows('collect'));
  }

  async take(this: DataFrame, count: number): Promise<Row[]> {
    return objectsOf(await (await this.limit(count).#ready()).rows('take'));
  }

  async first(this: DataFrame): Promise<Row | undefined> {
    return (await this.take(1))[0];
  }

  async count(this: DataFrame): Promise<number> {
    return Number((await (await this.groupBy().count().#ready()).rows('count')).rows[0][0]);
  }

  async isEmpty(this: DataFrame): Promise<boolean> {
    return (await (await this.selectExpr('1').limit(1).#ready()).rows('isEmpty')).rows.length === 0;
  }

  async schema(): Promise<SparkSchema> {
    return schemaOf(await this.#ready());
  }

  async columns(): Promise<string[]> {
    return (await this.schema()).fields.map(({ name }) => name);
  }

  async dtypes(): Promise<[name: string, type: string][]> {
    return (await (await this.#ready()).schema()).map(({ name, type }) => [name, typeName(type)]);
  }

  /** Whether the two are planned alike, whatever their columns are called. */
  async sameSemantics(other: DataFrame): Promise<boolean> {
    const own = await (await this.#ready()).ask('fingerprint');
    return own === (await FrameHandle.of(other, 'sameSemantics').ask('fingerprint'));
  }

  /** `truncate` is the most characters of a cell. False shows them all. */
  show(this: DataFrame, count = 20, truncate: boolean | number = true, vertical = false): Promise<void> {
    check(Number.isInteger(count), 'show', 'a number of rows', count);
    const shown = Math.min(Math.max(0, count), 2 ** 31 - 2);
    const first = FrameHandle.of(this.limit(shown + 1));
    return this.#print(async () =>
      tableText(await first.rows('show', shown), truncate === true ? 20 : Number(truncate), vertical),
    );
  }

  printSchema(levels?: number): Promise<void> {
    return this.#print(async (handle) => treeText(await schemaOf(handle), levels));
  }

  explain(mode: Ast.ExplainMode | boolean = 'simple'): Promise<void> {
    const named = typeof mode === 'boolean' ? EXPLAIN_MODES[Number(mode)] : mode;
    check(EXPLAIN_MODES.includes(named), 'explain', `one of ${EXPLAIN_MODES.join(', ')}`, mode);
    return this.#print(async ({ connection, shared, finalPlan }) => {
      if (finalPlan && named === 'simple') return finalPlan;
      const statement = { kind: 'query', query: queryOf(shared) } as const;
      return String(
        (await execute(connection, 'explain', { kind: 'explain', mode: named, statement })).rows[0][0],
      );
    });
  }

  createTempView(name: string): Promise<void> {
    return createView(FrameHandle.of(this), [name], 'error');
  }
  createOrReplaceTempView(name: string): Promise<void> {
    return createView(FrameHandle.of(this), [name], 'replace');
  }
  createGlobalTempView(name: string): Promise<void> {
    return createView(FrameHandle.of(this), ['global_temp', name], 'error');
  }
  createOrReplaceGlobalTempView(name: string): Promise<void> {
    return createView(FrameHandle.of(this), ['global_temp', name], 'replace');
  }

  /** Keeps each partition once an action has computed it. As in Spark, a second level changes nothing. */
  persist(name: StorageLevel = 'MEMORY_AND_DISK'): this {
    const level = parseStorageLevel(name);
    const handle = FrameHandle.of(this);
    void handle.connection.background.add(async () => {
      if ((await handle.ask('level')) === 'NONE') await setLevel(handle, level);
    });
    return this;
  }

  cache(): this {
    return this.persist();
  }

  unpersist(): this {
    const handle = FrameHandle.of(this);
    void handle.connection.background.add(() => setLevel(handle, 'NONE'));
    return this;
  }

  async storageLevel(): Promise<StorageLevel> {
    return (await this.#ready()).ask('level');
  }

  async #ready(): Promise<FrameHandle> {
    const handle = FrameHandle.of(this);
    await handle.connection.background.settled();
    return handle;
  }

  #print(text: (handle: FrameHandle) => Promise<string>): Promise<void> {
    const handle = FrameHandle.of(this);
    return handle.connection.background.add(async () => handle.connection.print(await text(handle)));
  }
}

async function schemaOf(handle: FrameHandle): Promise<SparkSchema> {
  const { type, nullability } = await handle.describe();
  return sparkTypeOf(type, nullability) as SparkSchema;
}

function setLevel({ connection, id, shared }: FrameHandle, level: StorageLevel): Promise<void> {
  return connection.act('persist', { kind: 'persist', frame: id, level }, [shared]);
}

function createView(handle: FrameHandle, parts: string[], ifExists: Ast.IfExists): Promise<void> {
  const { connection, id, shared } = handle;
  const last = parts[parts.length - 1];
  check(
    typeof last === 'string' && /^([\p{L}\d_]+|`[^`]+`)$/u.test(last),
    'A view',
    'a name of letters, digits and _',
    last,
  );
  const name = parts.map((part) => part.replaceAll('`', ''));
  return connection.background.add(async () => {
    checkDistinctNames(await handle.schema(), 'A view');
    await connection.act('createTempView', { kind: 'view', frame: id, name, ifExists }, [shared]);
  });
}

function checkDistinctNames(schema: Schema, subject: string): void {
  const twice = schema.find(({ name }, i) => schema.findIndex((other) => other.name === name) !== i);
  check(!twice, subject, 'columns with different names', twice?.name);
}
