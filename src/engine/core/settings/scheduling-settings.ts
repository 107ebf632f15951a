import { translatable } from '../phrase';
import {
  booleanSetting,
  doubleSetting,
  durationSetting,
  enumSetting,
  intSetting,
  optional,
  stringSetting,
  type Definition,
} from './definition';

export const MAX_EXECUTORS = 32;

const SHARE = { min: 0, max: 1 };

/** For the settings in which Spark reads a number without a unit as seconds. */
function secondsSetting(fallback: string, meaning: string): Definition<number> {
  const definition = durationSetting(fallback, meaning);
  return { ...definition, parse: (text) => definition.parse(/^\d+$/.test(text) ? `${text}s` : text) };
}

function aboveZero(definition: Definition<number>): Definition<number> {
  return {
    ...definition,
    expected: `${definition.expected}, above 0`,
    parse: (text) => definition.parse(text) || undefined,
  };
}

export const SCHEDULING_SETTINGS = {
  'spark.locality.wait.process': optional(
    durationSetting(
      '0',
      translatable(
        'The wait for an executor that holds files or cached partitions. Unset: spark.locality.wait.',
      ),
    ),
  ),
  'spark.locality.wait.node': durationSetting(
    '0',
    translatable("The wait for an executor that wrote much of a reducer's input."),
  ),
  'spark.shuffle.reduceLocality.enabled': booleanSetting(
    true,
    translatable('Whether a reducer prefers executors that wrote a fifth of its input.'),
  ),
  'spark.scheduler.mode': enumSetting(
    ['FIFO', 'FAIR'],
    'FIFO',
    translatable('FIFO serves the oldest job first. FAIR shares the executors between pools.'),
  ),
  'spark.scheduler.pool': stringSetting(
    'default',
    translatable("The pool of this session's jobs, in FAIR mode."),
  ),

  'spark.shuffle.io.maxRetries': intSetting(
    3,
    translatable('How often a task tries a fetch again before it fails with FetchFailed.'),
    { min: 0 },
  ),
  'spark.shuffle.io.retryWait': secondsSetting(
    '5s',
    translatable('The wait before each new try of a fetch.'),
  ),
  'spark.stage.maxConsecutiveAttempts': intSetting(
    4,
    translatable('How many attempts of a stage may end in FetchFailed before its job fails.'),
    { min: 1 },
  ),
  'spark.shuffle.service.enabled': booleanSetting(
    false,
    translatable('Whether map outputs outlive the executor that wrote them.'),
  ),
  'spark.executor.heartbeatInterval': aboveZero(
    durationSetting('10s', translatable('The time between heartbeats.')),
  ),
  'spark.network.timeout': aboveZero(
    secondsSetting('120s', translatable('How long an executor may be silent before it counts as lost.')),
  ),

  'spark.speculation': booleanSetting(
    false,
    translatable('Whether a slow task gets a copy on another executor.'),
  ),
  'spark.speculation.interval': aboveZero(
    durationSetting('100ms', translatable('How often to look for slow tasks.')),
  ),
  'spark.speculation.quantile': doubleSetting(
    0.75,
    translatable("The share of a stage's tasks that must succeed before any is copied."),
    SHARE,
  ),
  'spark.speculation.multiplier': doubleSetting(
    1.5,
    translatable('How many times the median a task must take to be slow.'),
    { min: 0 },
  ),
  'spark.speculation.minTaskRuntime': durationSetting(
    '100ms',
    translatable('No task is slow before it has run this long.'),
  ),
  'spark.speculation.task.duration.threshold': optional(
    durationSetting('0', translatable("How long a stage's only task may run before it is copied.")),
  ),

  'spark.dynamicAllocation.enabled': booleanSetting(
    false,
    translatable('Whether executors are added while tasks wait, and released when idle.'),
  ),
  'spark.dynamicAllocation.minExecutors': intSetting(
    0,
    translatable('The fewest executors under dynamic allocation.'),
    {
      min: 0,
      max: MAX_EXECUTORS,
    },
  ),
  'spark.dynamicAllocation.maxExecutors': optional(
    intSetting(
      1,
      translatable(
        'The most executors under dynamic allocation. Unset: spark.executor.instances or its default, whichever is larger.',
      ),
      { min: 1, max: MAX_EXECUTORS },
    ),
  ),
  'spark.dynamicAllocation.schedulerBacklogTimeout': secondsSetting(
    '1s',
    translatable('How long tasks wait before each request for more executors.'),
  ),
  'spark.dynamicAllocation.executorIdleTimeout': secondsSetting(
    '60s',
    translatable('How long an executor is idle before it is released.'),
  ),
  'spark.dynamicAllocation.cachedExecutorIdleTimeout': optional(
    secondsSetting('0', translatable('The same for an executor with cached partitions. Unset: it is kept.')),
  ),

  'shufflebook.faults.seed': intSetting(
    0,
    translatable('Decides which tasks, blocks and executors the faults hit.'),
  ),
  'shufflebook.faults.killExecutorAtTask': intSetting(
    0,
    translatable('Terminates the worker of the Nth task launched after this is set, once. 0 is never.'),
    { min: 0 },
  ),
  'shufflebook.faults.taskFailureRate': doubleSetting(
    0,
    translatable('The share of first attempts that throw.'),
    SHARE,
  ),
  'shufflebook.faults.shuffleLossRate': doubleSetting(
    0,
    translatable('The share of first map outputs that are lost before they are read.'),
    SHARE,
  ),
  'shufflebook.faults.fetchOutage': durationSetting(
    '0',
    translatable("In each job, one executor's blocks cannot be fetched for this long, as in a GC pause."),
  ),
  'shufflebook.faults.slowExecutor': durationSetting(
    '0',
    translatable('One executor stalls this long in each task.'),
  ),
};
