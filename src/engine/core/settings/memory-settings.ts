import { translatable } from '../phrase';
import {
  booleanSetting,
  bytesSetting,
  doubleSetting,
  enumSetting,
  intSetting,
  type Definition,
} from './definition';

const SHARE = { min: 0, max: 1 };

export const MEMORY_SETTINGS = {
  'spark.executor.memory': inUnitsOf(
    'm',
    bytesSetting('2g', translatable("Each executor's heap, from which its unified memory is sized."), {
      min: 64 * 1024,
    }),
  ),
  'spark.memory.fraction': doubleSetting(
    0.6,
    translatable('The share of the heap, less its reserve, that execution and storage have between them.'),
    { min: 0.01, max: 1 },
  ),
  'spark.memory.storageFraction': doubleSetting(
    0.5,
    translatable('The share of unified memory within which execution evicts no cached block.'),
    SHARE,
  ),
  'spark.memory.offHeap.enabled': booleanSetting(
    false,
    translatable('Whether OFF_HEAP blocks may use shared memory.'),
  ),
  'spark.memory.offHeap.size': bytesSetting(
    '0',
    translatable("The shared memory for each executor's OFF_HEAP blocks."),
  ),
  'spark.shuffle.sort.bypassMergeThreshold': intSetting(
    200,
    translatable('The most reducers for which a shuffle without map-side combine is written without a sort.'),
    { min: 0 },
  ),
  'spark.shuffle.file.buffer': inUnitsOf(
    'k',
    bytesSetting('32k', translatable('The buffer through which a shuffle block is written.'), { min: 1024 }),
  ),
  'spark.reducer.maxSizeInFlight': inUnitsOf(
    'm',
    bytesSetting('48m', translatable('The most that a reducer fetches at a time.'), { min: 1024 }),
  ),
  'shufflebook.shuffle.writer': enumSetting(
    ['auto', 'hash', 'consolidated-hash', 'sort', 'bypass', 'tungsten-sort'],
    'auto',
    translatable("The shuffle writer. With auto, Spark's rules choose."),
  ),
  'shufflebook.shuffle.memoryBudget': bytesSetting(
    '1g',
    translatable(
      'The most shuffle output that the whole cluster holds in shared memory. The rest goes to disk.',
    ),
  ),
  'shufflebook.executor.maxIdleHeap': bytesSetting(
    '1536m',
    translatable(
      'An executor whose WebAssembly heap exceeds what it stores by this much is replaced between jobs.',
    ),
  ),
};

/** Spark reads a bare number in some sizes as kibibytes or mebibytes. */
function inUnitsOf(unit: 'k' | 'm', definition: Definition<number>): Definition<number> {
  return { ...definition, parse: (text) => definition.parse(/^\d+$/.test(text) ? text + unit : text) };
}
