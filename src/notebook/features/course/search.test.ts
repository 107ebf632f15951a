import { expect, test } from 'vitest';
import { findLesson } from './lessons';
import { searchLessons } from './search';
import { WORDINGS } from './search-words';

const namesFor = (query) => searchLessons(query).map(({ name }) => name);

test('every wording belongs to a lesson', () => {
  expect(Object.keys(WORDINGS).filter((name) => !findLesson(name))).toEqual([]);
});

test.each([
  ['repartition vs coalesce', 'coalesce-and-repartition'],
  ['cache vs persist', 'persistence'],
  ['NotSerializableException', 'task-not-serializable'],
  ['notserializableexception', 'task-not-serializable'],
  ['container killed by YARN', 'jvm-and-yarn'],
  ['one task takes forever', 'finding-skew'],
  ['OOM', 'reducer-out-of-memory'],
  ['maxSizeInFlight', 'shuffle-buffers'],
  ['kryo', 'serialization'],
  ['acumulator', 'accumulators'],
  ['counter too high', 'accumulators'],
  ['explain', 'reading-plans'],
  ['checkp', 'cache-and-checkpoint'],
  ["what's the difference between caching and persisting?", 'persistence'],
  ['why is my job stuck on the last task', 'finding-skew'],
  ['org.apache.spark.SparkException: Task not serializable', 'task-not-serializable'],
  ['org.apache.spark.shuffle.FetchFailedException: Failed to connect to host', 'lost-executor'],
  ['java.lang.OutOfMemoryError: GC overhead limit exceeded', 'heap-generations'],
  ['my executors keep dying', 'lost-executor'],
  ['reducebykey or groupbykey', 'reduce-by-key'],
  ['how do I salt a key', 'salt-and-expand'],
  ['thousands of tiny parquet files written', 'small-files-out'],
  ['how much RAM per executor', 'memory-from-workload'],
  ['brodcast join', 'map-side-join'],
  ['pyspark udf really slow', 'python-udf-cost'],
  ['are dataframes faster than sql', 'dataframes-sql-rdds'],
  ['spilling', 'memory-fractions'],
  ['driver memory keeps growing', 'heap-leak'],
  ['unevenly sized partitions', 'finding-skew'],
])('a search for "%s" finds %s first', (query, name) => {
  expect(namesFor(query)[0]).toBe(name);
});

test.each(['', 'the', '(*', 'zzqqxx'])('a search for "%s" finds nothing', (query) => {
  expect(namesFor(query)).toEqual([]);
});
