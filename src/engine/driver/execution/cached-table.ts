import type { Schema } from '../../core/types';
import { partitioningsOf } from '../../planner/physical/partitioning';
import { typesOf } from '../../planner/stages/select-sql';
import type { Cache } from '../scheduler/cluster';
import type { CachedInput } from '../../contract/stage';
import type { Plan } from '../../contract/plan/nodes';
import type { CachedData, Partitioning } from '../../contract/plan/physical-nodes';
import type { StorageLevel } from '../../contract/storage-level';
import type { BuiltStage } from './query-execution';

/** A cached table's last stage, and what frees the shuffles, files and other caches that the stage reads. */
export interface Lineage {
  readonly last: BuiltStage;
  release(): void;
}

/**
 * Partitions are computed by the first task that reads them and kept on its executor. The lineage is kept too,
 * so that any executor can compute one again.
 */
export class CachedTable implements CachedData {
  #refCount = 1;
  #preparing?: Promise<void>;
  #prepared?: { readonly lineage: Lineage; readonly inputs: readonly CachedInput[] };

  constructor(
    readonly name: string,
    readonly schema: Schema,
    readonly plan: Plan,
    private readonly cache: Cache,
    private readonly level: StorageLevel,
  ) {}

  /** Runs the stages before the last, once. */
  async prepare(run: () => Promise<Lineage>): Promise<void> {
    this.#preparing ??= run().then((lineage) => {
      const inputs = lineage.last
        .build()
        .tasks.map((compute, partition, all) => this.#input(partition, all.length, compute));
      this.#prepared = { lineage, inputs };
    });
    await this.#preparing.catch((error: unknown) => {
      this.#preparing = undefined;
      throw error;
    });
  }

  size(): { rows: number; bytes: number } | undefined {
    const size = this.cache.size();
    return size.partitions === this.#prepared?.inputs.length ? size : undefined;
  }

  partitionings(): readonly Partitioning[] {
    return this.#prepared ? partitioningsOf(this.#prepared.lineage.last.plan) : [];
  }

  inputs(): readonly CachedInput[] {
    // Only EXPLAIN CODEGEN asks before `prepare`, and it needs just the relation's name.
    return this.#prepared?.inputs ?? [this.#input(0, 1, { sql: '', inputs: [] })];
  }

  computation(): BuiltStage | undefined {
    return this.#prepared?.lineage.last;
  }

  record(rowCounts: ReadonlyMap<number, number>): void {
    this.computation()?.record({ output: undefined, rowCounts });
  }

  /** Keeps it readable, even after UNCACHE, until `release` is called once more. */
  retain(): void {
    this.#refCount++;
  }

  release(): void {
    if (--this.#refCount > 0) return;
    this.cache.release();
    this.#prepared?.lineage.release();
  }

  #input(partition: number, partitions: number, compute: CachedInput['compute']): CachedInput {
    const { cacheId } = this.cache;
    return {
      kind: 'cached',
      relation: `cached_${cacheId}_${partition}`,
      types: typesOf(this.schema),
      cacheId,
      partition,
      partitions,
      level: this.level,
      compute,
    };
  }
}
