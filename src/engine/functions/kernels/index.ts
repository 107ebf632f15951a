// The functions that run in JavaScript, because DuckDB lacks them or means something else by them.
// They take and give values as `DataType` describes, and undefined stands for null.
import type { Value } from '../../core/types';
import { castValue } from '../../core/values/cast-value';
import { legacyCastValue } from '../../core/values/legacy-cast';
import { formatWithPattern } from '../../core/time/pattern-format';
import { instantToLocal, localToInstant } from '../../core/time/zones';
import * as binaries from './binaries';
import { comparatorOrder } from './comparator-order';
import { CSV_KERNELS } from './csv';
import * as datetime from './datetime';
import * as encodings from './encodings';
import { RowError } from '../../core/row-error';
import { formatNumber, formatNumberAs, formatString } from './formatting';
import { crc32, murmur3, sketchEntry, xxhash64 } from './hashes';
import { histogram, mergeHistograms } from './histogram';
import * as json from './json';
import { NUMBER_FORMAT_KERNELS } from './number-format';
import * as numbers from './numbers';
import * as patterns from './patterns';
import { callPythonFunction } from './python-functions';
import * as sliding from './sliding';
import * as stateful from './stateful';
import * as statistics from './statistics';
import * as strings from './strings';
import * as urls from './urls';
import * as userFunctions from './user-functions';

export type { TaskState } from './stateful';

/** These are not called when an argument is null: the result is null. */
const STRICT = {
  ...binaries,
  ...CSV_KERNELS,
  ...datetime,
  ...encodings,
  ...json,
  ...NUMBER_FORMAT_KERNELS,
  ...numbers,
  ...patterns,
  ...sliding,
  ...statistics,
  ...strings,
  ...urls,
  castValue,
  legacyCastValue,
  comparatorOrder,
  crc32,
  formatNumber,
  formatNumberAs,
  histogram,
  formatWithPattern,
  instantToLocal,
  localToInstant,
  mergeHistograms,
  sketchEntry,
};
const NULL_AWARE = { ...userFunctions, callPythonFunction, formatString, murmur3, xxhash64 };
/** These take the task's state before their arguments. */
const STATEFUL = { ...stateful };
const KERNELS = { ...STRICT, ...NULL_AWARE, ...STATEFUL };

export type KernelName = keyof typeof KERNELS;
/** With the prefix `try:`, a row that the kernel fails on gives null. */
export type RowKernelName = KernelName | `try:${KernelName}`;
type RowKernel = (...args: unknown[]) => Value | undefined;

function nullOnFailure(kernel: RowKernel): RowKernel {
  return (...args) => {
    try {
      return kernel(...args);
    } catch (error) {
      if (error instanceof RowError) return null;
      throw error;
    }
  };
}

export function findKernel(reference: string, task: stateful.TaskState): { run: RowKernel; strict: boolean } {
  const name = reference.replace(/^try:/, '') as KernelName;
  const kernel = KERNELS[name] as RowKernel;
  const run = name in STATEFUL ? kernel.bind(undefined, task) : kernel;
  return { run: name === reference ? run : nullOnFailure(run), strict: !(name in NULL_AWARE) };
}
