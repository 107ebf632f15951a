import type { SparkType } from '../../../core/spark-type';
import { check } from '../arguments';
import { recordsOf, type Connection } from '../connection';
import type { Rdd } from '../rdd/api';
import { OWN } from '../rdd/derived-operators';
import { RDD } from '../rdd/rdd';
import { DataFrame } from './data-frame';
import { FrameHandle } from './frame-handle';
import { rowType } from './rdd-conversions';
import { sessionOf } from './session';

/** Spark's options for a format. Their names may be in any case. */
export type ReadOptions = Readonly<Record<string, string | number | boolean>>;
/** For csv and json, also an RDD with a record in each string. */
type Paths = string | readonly string[] | Rdd<string>;

/** `spark.read`: files that were dropped on the page, or in Node local ones. */
export class DataFrameReader {
  #format = 'parquet';
  #schema?: SparkType;
  readonly #options = new Map<string, string>();

  constructor(private readonly connection: Connection) {}

  format(name: string): this {
    this.#format = name;
    return this;
  }

  schema(schema: SparkType): this {
    this.#schema = schema;
    return this;
  }

  option(key: string, value: ReadOptions[string]): this {
    this.#options.set(key.toLowerCase(), String(value));
    return this;
  }

  options(options: ReadOptions = {}): this {
    for (const [key, value] of Object.entries(options)) this.option(key, value);
    return this;
  }

  load(paths: Paths = this.#options.get('path') ?? []): DataFrame {
    const { connection } = this;
    const [format, given] = [this.#format.toLowerCase(), this.#schema];
    const options = Object.fromEntries([...this.#options].filter(([key]) => key !== 'path'));
    return new DataFrame(
      FrameHandle.later(connection, async () => {
        const schema = given === undefined ? undefined : (await rowType(connection, given)).type.fields;
        const source =
          paths instanceof RDD
            ? { paths: ['the RDD'], records: await textsOf(paths) }
            : { paths: [paths as string | readonly string[]].flat() };
        return new FrameHandle(connection, { kind: 'files', format, options, schema, ...source });
      }),
    );
  }

  csv(paths: Paths, options?: ReadOptions): DataFrame {
    return this.format('csv').options(options).load(paths);
  }
  json(paths: Paths, options?: ReadOptions): DataFrame {
    return this.format('json').options(options).load(paths);
  }
  parquet(paths: Paths, options?: ReadOptions): DataFrame {
    return this.format('parquet').options(options).load(paths);
  }
  text(paths: Paths, options?: ReadOptions): DataFrame {
    return this.format('text').options(options).load(paths);
  }
  table(name: string): DataFrame {
    return sessionOf(this.connection).table(name);
  }
}

async function textsOf(rdd: RDD): Promise<string[]> {
  const { shared } = rdd[OWN];
  const records = recordsOf(await shared.connection.runNow(shared, 'read', { kind: 'collect' }));
  for (const record of records)
    check(
      typeof record === 'string' && !record.includes('\x1e'),
      'Reading an RDD',
      'strings without the character U+001E',
      record,
    );
  return records as string[];
}
