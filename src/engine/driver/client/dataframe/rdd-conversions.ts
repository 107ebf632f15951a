// Between DataFrames and records: those of an RDD, and those that a program holds.
import { isPlainObject } from '../../../contract/rdd/plain-data';
import type { RowForm } from '../../../contract/rdd/program';
import { rowOf } from '../../../contract/rdd/record-row';
import type { ResolvedType, SparkType } from '../../../core/spark-type';
import { structOf, type StructType } from '../../../core/types';
import { check, optionalCount } from '../arguments';
import { recordsOf, type Connection, type Shared } from '../connection';
import { RDD } from '../rdd/rdd';
import { DataFrame } from './data-frame';
import { FrameHandle } from './frame-handle';
import { inferSchema } from './inference';

export type GivenSchema = SparkType | readonly string[] | undefined;

const RECORDS_TO_INFER_FROM = 100;

export function rddOf({ connection, id, shared }: FrameHandle, form: RowForm, operator = 'rdd'): RDD {
  return new RDD(connection, operator, { kind: 'frame', frame: id, form }, [], [shared]);
}

export function textFile(connection: Connection, path: string, minPartitions?: number): RDD {
  check(typeof path === 'string', 'textFile', 'a path', path);
  const partitions = optionalCount(minPartitions, 'textFile') ?? 2;
  const request = { format: 'text', paths: path.split(/,(?![^{]*\})/), options: {}, partitions };
  return rddOf(new FrameHandle(connection, { kind: 'files', ...request }), 'value', 'textFile');
}

/** A type that is no struct is that of the only column, `value`. */
export async function rowType(
  connection: Connection,
  type: SparkType,
): Promise<ResolvedType & { type: StructType }> {
  const found = await connection.act('schema', { kind: 'type', type }, []);
  if (found.type.kind === 'struct') return { ...found, type: found.type };
  return {
    type: structOf([{ name: 'value', type: found.type }]),
    nullability: { nullable: false, parts: [found.nullability] },
  };
}

function isType(schema: GivenSchema): schema is SparkType {
  return schema !== undefined && !Array.isArray(schema);
}

export function frameOfRecords(
  connection: Connection,
  records: readonly unknown[],
  schema: GivenSchema,
  form: RowForm,
): DataFrame {
  return new DataFrame(
    FrameHandle.later(connection, async () => {
      const resolved = await rowType(connection, isType(schema) ? schema : inferSchema(records, schema));
      const { fields } = resolved.type;
      const missing = Object.fromEntries(isType(schema) ? [] : fields.map(({ name }) => [name, null]));
      const rows = records.map((record) => {
        const isObject = typeof record === 'object' && record !== null && isPlainObject(record);
        const row = rowOf(isObject ? { ...missing, ...record } : record, fields, form);
        const empty =
          resolved.nullability.parts?.findIndex(({ nullable }, i) => !nullable && row[i] === null) ?? -1;
        check(empty < 0, `The column \`${fields[empty]?.name}\``, 'a value in every row', null);
        return row;
      });
      return new FrameHandle(connection, { kind: 'rows', rows, ...resolved });
    }),
  );
}

/** The executors make the rows, and the driver keeps them, partition by partition. */
export function frameOfRdd(rdd: Shared, schema: GivenSchema, form: RowForm): DataFrame {
  const { connection } = rdd;
  const sample = async (): Promise<unknown[]> =>
    recordsOf(await connection.runNow(rdd, 'take', { kind: 'take', count: RECORDS_TO_INFER_FROM }));
  return new DataFrame(
    FrameHandle.later(connection, async () => {
      const resolved = await rowType(
        connection,
        isType(schema) ? schema : inferSchema(await sample(), schema),
      );
      const { records } = await connection.runNow(rdd, 'toDF', {
        kind: 'rows',
        schema: resolved.type.fields,
        form,
      });
      return new FrameHandle(connection, { kind: 'batches', batches: records, ...resolved });
    }),
  );
}
