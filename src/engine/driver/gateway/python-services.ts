// What Python needs beyond the DataFrame API: its own values and functions, and the few operations that its RDDs are made of.
import type { CapturedValue } from '../../contract/rdd/program';
import { sparkTypeOf, type SparkType } from '../../core/spark-type';
import type { DataType } from '../../core/types';
import { fromWire, toWire, type Wire } from '../../core/values/wire-values';
import type { UserFunction } from '../../functions/kernels/protocol';
import { partitionCount } from '../client/arguments';
import type { Connection, Shared } from '../client/connection';
import { columnOf, type Column, type ColumnOrName } from '../client/dataframe/column';
import type { DataFrame } from '../client/dataframe/data-frame';
import { saveFiles } from '../client/dataframe/file-output';
import { FrameHandle } from '../client/dataframe/frame-handle';
import { lambda } from '../client/dataframe/functions';
import { treeText } from '../client/dataframe/printing';
import { frameOfRdd, frameOfRecords, rddOf, textFile } from '../client/dataframe/rdd-conversions';
import { columnAt } from '../client/dataframe/reshaping';
import { registerFunction, sessionOf } from '../client/dataframe/session';
import { OWN_SIGNATURES, PLAIN_SIGNATURES, signaturesOf } from '../client/dataframe/signatures';
import { typedLiteral, typeOf } from '../client/dataframe/syntax';
import { callerOf } from '../client/dataframe/udf';
import { OWN } from '../client/rdd/derived-operators';
import { RDD } from '../client/rdd/rdd';
import type { Operation } from '../rdd/lineage';

/** An RDD or a broadcast that Python holds on to, with its id. */
export class Kept {
  constructor(
    readonly value: object,
    readonly id: number | undefined,
  ) {}
}

interface PythonUdf {
  readonly name: string;
  readonly pickle: string;
  readonly returns: SparkType;
  readonly deterministic: boolean;
}

function definitionOf({ name, pickle, returns, deterministic }: PythonUdf): UserFunction {
  return { name, kind: 'scalar', returns: typeOf(returns), deterministic, code: { kind: 'python', pickle } };
}

export class PythonServices {
  constructor(private readonly connection: Connection) {}

  signatures(): object {
    return Object.fromEntries([PLAIN_SIGNATURES, OWN_SIGNATURES].flatMap(signaturesOf));
  }

  async parseType(text: string): Promise<SparkType> {
    return sparkTypeOf((await this.connection.act('schema', { kind: 'type', type: text }, [])).type);
  }

  treeText(schema: SparkType, levels?: number): string {
    return treeText(schema, levels);
  }

  literal(type: DataType, wire: Wire): Column {
    return columnOf(typedLiteral(type, fromWire(wire, type)));
  }

  lambda(parameters: readonly string[], body: Column): Column {
    return lambda(parameters, body);
  }

  text(column: Column): string {
    return column.toString();
  }

  columnAt(frame: DataFrame, ordinal: number, name: string): Column {
    return columnAt(FrameHandle.of(frame), ordinal, name);
  }

  callUdf(udf: PythonUdf, columns: readonly ColumnOrName[]): Column {
    return callerOf(definitionOf(udf))(...columns);
  }

  registerUdf(udf: PythonUdf): Promise<void> {
    return registerFunction(this.connection, definitionOf(udf));
  }

  createDataFrame(rows: readonly Wire[], schema: SparkType): DataFrame {
    return frameOfRecords(this.connection, rows, schema, 'wire');
  }

  async collect(frame: DataFrame, operator: string): Promise<Wire> {
    return toWire((await FrameHandle.of(frame).rows(operator)).rows);
  }

  showAs(frame: DataFrame, view: string): Promise<void> {
    const { id, shared } = FrameHandle.of(frame);
    return this.connection.act(
      'show',
      { kind: 'view', frame: id, name: [view], ifExists: 'replace', ofResult: true },
      [shared],
    );
  }

  fingerprint(frame: DataFrame): Promise<string> {
    return FrameHandle.of(frame).ask('fingerprint');
  }

  toDF(rdd: RDD, schema: SparkType): DataFrame {
    return frameOfRdd(rdd[OWN].shared, schema, 'wire');
  }

  keep(value: object): Kept {
    return new Kept(value, this.connection.sharedOf(value)?.definition.id);
  }

  rows(frame: DataFrame): RDD {
    return rddOf(FrameHandle.of(frame), 'wire');
  }

  textFile(path: string, partitions?: number): RDD {
    return textFile(this.connection, path, partitions);
  }

  saveTexts(path: string, texts: readonly string[], extension: string): Promise<void> {
    const files = texts.map((content, i) => ({
      name: `part-${String(i).padStart(5, '0')}${extension}`,
      content,
    }));
    return saveFiles(this.connection, { path, mode: 'error', files });
  }

  describeJobs(description?: string): void {
    this.connection.jobDescription = description;
  }

  /** Sends each partition through a pickled function. */
  pipe(rdd: RDD, operator: string, source: string, broadcasts: readonly object[]): RDD {
    const uses = broadcasts.map((broadcast) => this.connection.sharedOf(broadcast) as Shared);
    const given = uses.map(({ definition: { id } }): [string, CapturedValue] => [
      String(id),
      { kind: 'broadcast', id },
    ]);
    return rdd[OWN].step(operator, { kind: 'python', f: { source, operator, given } }, uses);
  }

  /** Shuffles pairs whose values start with the partition that they are for. */
  shuffle(rdd: RDD, operator: string, count: number): RDD {
    const by = {
      kind: 'placed',
      partitions: partitionCount(count, operator),
      id: this.connection.nextId(),
    } as const;
    return new RDD(this.connection, operator, { kind: 'partition', by }, [rdd]);
  }

  combine(kind: 'union' | 'zip' | 'cartesian', operator: string, rdds: readonly RDD[]): RDD {
    return new RDD(this.connection, operator, { kind } satisfies Operation, rdds);
  }

  /** Runs an action under the name that the user called it by. */
  async run(rdd: RDD, operator: string, count?: number): Promise<unknown[]> {
    const action = count === undefined ? ({ kind: 'collect' } as const) : ({ kind: 'take', count } as const);
    return (await this.connection.run(rdd[OWN].shared, operator, action)).slice(0, count);
  }

  defaultParallelism(): Promise<number> {
    return sessionOf(this.connection).sparkContext.parallelize([]).getNumPartitions();
  }
}
