import { expect, test } from 'vitest';
import english from 'virtual:course.en';
import chinese from 'virtual:course.zh-CN';
import { Course } from './course';
import { LessonSearch } from './search';
import { WORDINGS } from './search-words';

const SEARCHES = [english, chinese].map((source) => new LessonSearch(new Course(source)));
const namesFor = (query) => SEARCHES.map((search) => search.find(query).map(({ name }) => name));

test('every wording belongs to a lesson', () => {
  expect(Object.keys(WORDINGS).filter((name) => !english.lessons[name])).toEqual([]);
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
  ['数据倾斜', 'finding-skew'],
  ['广播变量', 'broadcast-variables'],
  ['两阶段聚合', 'two-phase-aggregation'],
  ['加盐', 'salt-and-expand'],
  ['谓词下推', 'pushdown-and-pruning'],
  ['动态分区裁剪', 'dynamic-partition-pruning'],
  ['推测执行', 'speculation'],
  ['累加器', 'accumulators'],
  ['分桶', 'bucketed-join'],
  ['数据本地化', 'locality-wait'],
  ['自定义分区器', 'custom-partitioner'],
  ['内存溢出怎么办', 'reducer-out-of-memory'],
  ['ＯＯＭ', 'reducer-out-of-memory'],
  ['任务卡在最后一个task', 'finding-skew'],
  ['大表join小表', 'map-side-join'],
  ['缓存和检查点的区别', 'cache-and-checkpoint'],
  ['容器被yarn杀掉', 'jvm-and-yarn'],
  ['executor丢失', 'lost-executor'],
  ['写入数据库很慢', 'foreach-partition'],
  ['输出的小文件太多', 'small-files-out'],
  ['driver内存泄漏', 'heap-leak'],
  ['垃圾回收时间长', 'heap-generations'],
  ['如何看执行计划', 'reading-plans'],
  ['宽依赖和窄依赖', 'jobs-stages-tasks'],
])('a search for "%s" finds %s first, in either language', (query, name) => {
  expect(namesFor(query).map(([first]) => first)).toEqual([name, name]);
});

test.each(['', 'the', '(*', 'zzqqxx', '怎么办', '熊猫'])('a search for "%s" finds nothing', (query) => {
  expect(namesFor(query)).toEqual([[], []]);
});

test.each(['数据倾斜', 'skew'])('a search for "%s" finds the lessons on skew', (query) => {
  for (const names of namesFor(query))
    expect(names.slice(0, 5)).toEqual(expect.arrayContaining(['finding-skew', 'which-skew-fix']));
});

test('a Chinese word that the glossary lacks is found in the Chinese text', () => {
  expect(namesFor('选票')[1]).toEqual(['reduce-by-key']);
});
