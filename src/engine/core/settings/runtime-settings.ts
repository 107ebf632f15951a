import { translatable } from '../phrase';
import { bytesSetting, durationSetting, enumSetting, intSetting, optional } from './definition';
import { MAX_EXECUTORS } from './scheduling-settings';

export const RUNTIME_SETTINGS = {
  'spark.executor.instances': optional(
    intSetting(2, translatable('The number of executors. Unset: the core count, at least 2 and at most 8.'), {
      min: 1,
      max: MAX_EXECUTORS,
    }),
  ),
  'spark.locality.wait': durationSetting(
    '300ms',
    translatable(
      'How long a stage waits for the executors that hold its data before it uses any that is free.',
    ),
  ),
  'spark.task.maxFailures': intSetting(4, translatable('How often one task may fail before its job fails.'), {
    min: 1,
  }),
  'spark.serializer': enumSetting(
    ['org.apache.spark.serializer.JavaSerializer', 'org.apache.spark.serializer.KryoSerializer'],
    'org.apache.spark.serializer.JavaSerializer',
    translatable(
      "How an RDD's records become bytes: as plain text, or with KryoSerializer in compact binary.",
    ),
  ),
  'spark.driver.maxResultSize': bytesSetting(
    '1g',
    translatable('The most that the tasks of one stage may send to the driver. 0 is no limit.'),
  ),
};
