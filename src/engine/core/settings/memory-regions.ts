import type { Settings } from './settings';

const MB = 2 ** 20;

/** What an executor's memory is divided into, in bytes. */
export interface MemoryRegions {
  /** Shared by execution and storage. */
  readonly unified: number;
  /** The part of it in which cached blocks are safe from execution. */
  readonly storage: number;
  readonly offHeap: number;
}

/** A WebAssembly heap ends here. */
const MAX_HEAP = 4096 * MB;
const RESERVED = 300 * MB;

/** Spark's sums. Below 1g the reserve shrinks with the heap, so that a lesson's few rows can fill an executor. */
export function memoryRegions(settings: Settings): MemoryRegions {
  const heap = Math.min(settings.get('spark.executor.memory'), MAX_HEAP);
  const reserved = RESERVED * Math.min(1, heap / (1024 * MB));
  const unified = Math.floor((heap - reserved) * settings.get('spark.memory.fraction'));
  return {
    unified,
    storage: Math.floor(unified * settings.get('spark.memory.storageFraction')),
    offHeap: settings.get('spark.memory.offHeap.enabled') ? settings.get('spark.memory.offHeap.size') : 0,
  };
}
