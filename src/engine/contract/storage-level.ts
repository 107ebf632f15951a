import { ShufflebookError } from '../core/errors';
import { reason } from '../core/reason';

const STORAGE_LEVELS = [
  'NONE',
  'DISK_ONLY',
  'DISK_ONLY_2',
  'DISK_ONLY_3',
  'MEMORY_ONLY',
  'MEMORY_ONLY_2',
  'MEMORY_ONLY_SER',
  'MEMORY_ONLY_SER_2',
  'MEMORY_AND_DISK',
  'MEMORY_AND_DISK_2',
  'MEMORY_AND_DISK_SER',
  'MEMORY_AND_DISK_SER_2',
  'OFF_HEAP',
] as const;

/** Where and how cached partitions are kept, by Spark's names. */
export type StorageLevel = (typeof STORAGE_LEVELS)[number];

export type MemoryMode = 'on-heap' | 'off-heap';

export interface LevelTraits {
  readonly memory?: MemoryMode;
  readonly disk: boolean;
  readonly deserialized: boolean;
  readonly copies: number;
}

export function levelTraits(level: StorageLevel): LevelTraits {
  if (level === 'OFF_HEAP') return { memory: 'off-heap', disk: true, deserialized: false, copies: 1 };
  const inMemory = level.startsWith('MEMORY');
  return {
    memory: inMemory ? 'on-heap' : undefined,
    disk: level.includes('DISK'),
    deserialized: inMemory && !level.includes('SER'),
    copies: Number(/\d$/.exec(level)?.[0] ?? 1),
  };
}

export function parseStorageLevel(text: string): StorageLevel {
  const level = STORAGE_LEVELS.find((name) => name === String(text).toUpperCase());
  if (level) return level;
  throw new ShufflebookError(
    'parameter',
    reason('INVALID_STORAGE_LEVEL', "There is no storage level '{text}'. The levels are {storageLevels}.", {
      text,
      storageLevels: STORAGE_LEVELS.join(', '),
    }),
  );
}
