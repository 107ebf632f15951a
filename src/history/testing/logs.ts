// Made-up event logs, with only the fields that a test is about.
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import lz4 from 'lz4js';
import xxhash from 'xxhash-wasm';
import { logsIn, openLog } from '..';

export const MIB = 1 << 20;
const START = Date.UTC(2026, 0, 5);

export interface TaskSpec {
  ms: number;
  rows?: number;
  bytes?: number;
  spill?: number;
  gc?: number;
  heap?: number;
  error?: string;
  executor?: number;
}

/** Its metrics are by name. The name's last word gives the type. */
export interface NodeSpec {
  name: string;
  detail?: string;
  metrics?: Record<string, number>;
  children?: NodeSpec[];
}

export function tasks(count: number, spec: TaskSpec): TaskSpec[] {
  return Array.from({ length: count }, () => spec);
}

/** A cluster of 4 hosts with 2 cores each, on which each stage is a job. */
export class LogBuilder {
  readonly events: object[] = [];
  #now = START + 1000;
  #ids = { stage: 0, task: 0, accumulator: 0 };

  constructor({ version = '3.5.1', settings = {}, id = 'app-1' } = {}) {
    this.events.push(
      { Event: 'SparkListenerLogStart', 'Spark Version': version },
      { Event: 'SparkListenerEnvironmentUpdate', 'Spark Properties': settings },
      { Event: 'SparkListenerApplicationStart', 'App Name': 'Nightly', 'App ID': id, Timestamp: START },
      ...[0, 1, 2, 3].map((n) => ({
        Event: 'SparkListenerExecutorAdded',
        Timestamp: START,
        'Executor ID': String(n),
        'Executor Info': { Host: `host-${n}`, 'Total Cores': 2 },
      })),
    );
  }

  wait(ms: number): this {
    this.#now += ms;
    return this;
  }

  stage(specs: TaskSpec[], { plan, failure }: { plan?: NodeSpec; failure?: string } = {}): this {
    const id = this.#ids.stage++;
    const Accumulables: object[] = [];
    const info = {
      'Stage ID': id,
      'Stage Name': 'save',
      'Number of Tasks': specs.length,
      'Submission Time': this.#now,
    };
    const sql = 'org.apache.spark.sql.execution.ui.SparkListenerSQLExecution';
    if (plan)
      this.events.push({
        Event: `${sql}Start`,
        executionId: id,
        time: this.#now,
        sparkPlanInfo: this.#plan(plan, Accumulables),
      });
    const Properties = plan ? { 'spark.sql.execution.id': String(id) } : {};
    this.events.push(
      {
        Event: 'SparkListenerJobStart',
        'Job ID': id,
        'Submission Time': this.#now,
        'Stage IDs': [id],
        'Stage Infos': [info],
        Properties,
      },
      { Event: 'SparkListenerStageSubmitted', 'Stage Info': info },
    );
    const free = Array<number>(8).fill(this.#now);
    for (const [index, spec] of specs.entries()) {
      const core = free.indexOf(Math.min(...free));
      this.#task(id, index, { executor: core >> 1, ...spec }, free[core]);
      free[core] += spec.ms;
    }
    this.#now = Math.max(...free);
    const ended = { 'Completion Time': this.#now };
    this.events.push(
      {
        Event: 'SparkListenerStageCompleted',
        'Stage Info': { ...info, ...ended, Accumulables, 'Failure Reason': failure },
      },
      {
        Event: 'SparkListenerJobEnd',
        'Job ID': id,
        ...ended,
        'Job Result': { Result: failure ? 'JobFailed' : 'JobSucceeded' },
      },
      ...(plan ? [{ Event: `${sql}End`, executionId: id, time: this.#now }] : []),
    );
    return this;
  }

  get text(): string {
    return [...this.events, { Event: 'SparkListenerApplicationEnd', Timestamp: this.#now }]
      .map((event) => `${JSON.stringify(event)}\n`)
      .join('');
  }

  #plan({ name, detail = '', metrics = {}, children = [] }: NodeSpec, values: object[]): object {
    return {
      nodeName: name,
      simpleString: `${name} ${detail}`,
      children: children.map((child) => this.#plan(child, values)),
      metrics: Object.entries(metrics).map(([metric, value]) => {
        const accumulatorId = this.#ids.accumulator++;
        values.push({ ID: accumulatorId, Value: String(value), Metadata: 'sql' });
        return {
          name: metric,
          accumulatorId,
          metricType: /size/.test(metric) ? 'size' : /time/.test(metric) ? 'timing' : 'sum',
        };
      }),
    };
  }

  #task(
    stageId: number,
    Index: number,
    { ms, rows = 1e5, bytes = MIB, spill = 0, gc = 0, heap, error, executor }: TaskSpec,
    at: number,
  ): void {
    const info = {
      'Task ID': this.#ids.task++,
      Index,
      'Launch Time': at,
      'Executor ID': String(executor),
      Locality: 'RACK_LOCAL',
    };
    this.events.push(
      { Event: 'SparkListenerTaskStart', 'Stage ID': stageId, 'Task Info': info },
      {
        Event: 'SparkListenerTaskEnd',
        'Stage ID': stageId,
        'Task End Reason': error
          ? { Reason: 'ExceptionFailure', 'Class Name': error, Description: 'no' }
          : { Reason: 'Success' },
        'Task Info': { ...info, 'Finish Time': at + ms, Accumulables: [{ Name: ']},"Task ' }] },
        'Task Executor Metrics': { JVMHeapMemory: heap },
        'Task Metrics': {
          'Executor Run Time': ms - 3,
          'JVM GC Time': gc,
          'Disk Bytes Spilled': spill,
          'Shuffle Read Metrics': { 'Total Records Read': rows, 'Remote Bytes Read': bytes },
        },
      },
    );
  }
}

export function fileOf(content: string | Uint8Array, name = 'log'): { name: string; content: Blob } {
  return { name, content: new Blob([content as BlobPart]) };
}

export async function opened(...files: ReturnType<typeof fileOf>[]): ReturnType<typeof openLog> {
  return openLog((await logsIn(files))[0]);
}

function inBlocks(text: string, encode: (block: Buffer) => Uint8Array[]): Uint8Array[] {
  const bytes = Buffer.from(text);
  return Array.from({ length: Math.ceil(bytes.length / 2000) }, (_, i) =>
    encode(bytes.subarray(2000 * i, 2000 * (i + 1))),
  ).flat();
}

function lzfBody(block: Buffer): number[] {
  const body: number[] = [];
  for (let at = 0; at < block.length;) {
    const from =
      at + 12 <= block.length ? block.subarray(0, at).lastIndexOf(block.subarray(at, at + 12)) : -1;
    if (from < 0) body.push(0, block[at++]);
    else {
      body.push(0xe0 | ((at - from - 1) >> 8), 3, (at - from - 1) & 255);
      at += 12;
    }
  }
  return body;
}

/** The text in the block streams of Spark's codecs. The tests with real Spark read its own. */
export async function blockStreams(text: string): Promise<Record<string, Uint8Array>> {
  const { h32Raw } = await xxhash();
  const little = (...values: number[]): Uint8Array => new Uint8Array(Int32Array.from(values).buffer);
  const big = (value: number): Uint8Array => little(value).reverse();
  return {
    lz4: Buffer.concat(
      inBlocks(text, (block) => {
        const packed = new Uint8Array(lz4.compressBound(block.length));
        const size = lz4.compressBlock(block, packed, 0, block.length, new Uint32Array(1 << 16));
        const sizes = little(size || block.length, block.length, h32Raw(block, 0x9747b28c) & 0xfffffff);
        return [
          Buffer.from(`LZ4Block${size ? '\x25' : '\x15'}`),
          sizes,
          size ? packed.subarray(0, size) : block,
        ];
      }),
    ),
    snappy: Buffer.concat([
      Buffer.from('\x82SNAPPY\0\0\0\0\x01\0\0\0\x01', 'latin1'),
      ...inBlocks(text, (block) => [big(snappyCompress(block).length), snappyCompress(block)]),
    ]),
    lzf: Buffer.concat(
      inBlocks(text, (block) => {
        const body = Uint8Array.from(lzfBody(block));
        return [Buffer.from('ZV\x01'), big(body.length).subarray(2), big(block.length).subarray(2), body];
      }),
    ),
  };
}
