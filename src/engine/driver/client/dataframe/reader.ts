import type { SparkType } from '../../../core/spark-type';
import type { Connection } from '../connection';
import { DataFrame } from './data-frame';
import { FrameHandle } from './frame-handle';
import { rowType } from './rdd-conversions';
import { sessionOf } from './session';

/** Spark's options for a format. Their names may be in any case. */
export type ReadOptions = Readonly<Record<string, string | number | boolean>>;
type Paths = string | readonly string[];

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
        return new FrameHandle(connection, { kind: 'files', format, paths: [paths].flat(), options, schema });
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
