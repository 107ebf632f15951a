import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, shufflebook } from './testing/built-cli';

function written(files: Record<string, string>): string {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const JOB = String.raw`
import enum, re, sys
from collections import namedtuple
from dataclasses import asdict, dataclass
from pyspark import AccumulatorParam, SparkConf, SparkContext
from pyspark.sql import SparkSession, functions as F
import helpers

sc = SparkContext(conf=SparkConf().setMaster("local[3]").setAppName("words"))
spark = SparkSession(sc)
folder, flag = sys.argv[1:]

Pair = namedtuple("Pair", "word n")
class Size(enum.Enum):
    SHORT, LONG = 1, 2
@dataclass(frozen=True)
class Word:
    text: str
    def size(self): return Size.LONG if len(self.text) > 2 else Size.SHORT
class Sets(AccumulatorParam):
    def zero(self, value): return set()
    def addInPlace(self, a, b): return a | b
def factorial(n): return n * factorial(n - 1) if n else 1

def refusal(call):
    try:
        call()
    except Exception as error:
        return str(error).splitlines()[-1]

lines = sc.textFile(f"{folder}/text.txt")
words = lines.flatMap(lambda line: re.findall(r"\w+", helpers.clean(line))).map(Word)
print(flag, sc.parallelize([]).getNumPartitions(), spark.table("cities").first())
print(words.map(lambda w: (w, 1)).reduceByKey(lambda a, b: a + b).map(lambda p: Pair(p[0].text, p[1])).top(2, lambda p: p[::-1]))
print(words.first() == Word("to"), words.map(asdict).first(), words.map(Word.size).countByValue()[Size.LONG])
print(sc.range(25, 26).map(factorial).collect())

seen, calls, names = sc.accumulator(set(), Sets()), sc.accumulator(0), sc.broadcast({1: "one"})
cached = words.map(lambda w: seen.add({w.text}) or calls.add(1)).cache()
print(cached.count(), cached.map(str).count(), calls.value, len(seen.value))
spark.udf.register("spelt", lambda n: calls.add(1) or names.value.get(n))
print(spark.sql("SELECT spelt(id) AS s FROM range(1, 3)").collect(), calls.value)
sc.parallelize(["from a task"]).foreach(print)
print(len(spark.range(60_000).select(F.repeat(F.lit("é"), 20)).collect()))

spark.conf.set("spark.scheduler.mode", "FAIR")
for pool in ["short", None]:
    sc.setLocalProperty("spark.scheduler.pool", pool)
    lines.count()
    print(sc.getLocalProperty("spark.scheduler.pool"), spark.sql("SELECT max_by(pool, job_id) FROM system.jobs").first()[0])

print(refusal(lambda: words.map(lambda _: lines.count()).count())[:72])
print(refusal(lambda: words.map(lambda _: next(iter([]))).count()))
print(refusal(lambda: spark.range(1).select(F.udf(lambda n: "x", "int")("id")).show()).partition("] ")[2])
print(refusal(lambda: sc.broadcast(n for n in [])))
print(refusal(lambda: spark.readStream)[:74])
print(refusal(lambda: __import__("pyspark.ml.feature"))[:43])
sys.exit(3)
`;

test("submit runs a script, with the user's own classes and modules on the executors", async () => {
  const folder = written({
    'job.py': JOB,
    'helpers.py': 'def clean(line):\n    return line.lower()\n',
    'text.txt': 'To be,\nor not to be',
    'cities.csv': 'city,people\nOslo,7\n',
  });
  const table = `cities=${join(folder, 'cities.csv')}`;
  const { status, stdout, stderr } = await shufflebook(
    'submit',
    '--table',
    table,
    join(folder, 'job.py'),
    folder,
    '--own',
  );
  expect(stdout.split('\n'), stderr).toEqual([
    "--own 3 Row(city='Oslo', people=7)",
    "[Pair(word='to', n=2), Pair(word='be', n=2)]",
    "True {'text': 'to'} 1",
    '[15511210043330985984000000]',
    '6 6 6 4',
    "[Row(s='one'), Row(s=None)] 8",
    'from a task',
    '60000',
    'short short',
    'None default',
    '[CONTEXT_ONLY_VALID_ON_DRIVER] An RDD can be used only on the driver, an',
    'RuntimeError: The function given to map raised StopIteration.',
    "The result of <lambda> is of type int, which cannot take the str 'x'.",
    "A value cannot be sent to the executors: cannot pickle 'generator' object",
    '[NOT_IMPLEMENTED] SparkSession.readStream is not available in Shufflebook.',
    'pyspark.ml is not available in Shufflebook.',
    '',
  ]);
  expect(status).toBe(3);
});

test("a mistake is a traceback of the user's lines alone", async () => {
  const job = join(
    written({
      'job.py':
        'from pyspark.sql import SparkSession\nSparkSession.builder.getOrCreate().range(1).select("idd")',
    }),
    'job.py',
  );
  const { status, stderr } = await shufflebook('submit', job);
  expect(stderr.match(/File .*/g)).toEqual([`File "${job}", line 2, in <module>`]);
  expect(stderr).toMatch(/AnalysisException: \[UNRESOLVED_COLUMN\] There is no column `idd`/);
  expect(status).toBe(1);
});

const EVERYDAY = String.raw`
import sys, uuid
from pyspark.sql import SparkSession
from pyspark.sql.functions import *

spark = SparkSession.builder.master("local[2]").config("my.key", 3).getOrCreate()
sc, out = spark.sparkContext, sys.argv[1]
print(spark.conf.get("my.key"), chr(65), uuid.__name__)

pairs = sc.parallelize("the quick brown fox".split(), 3).keyBy(len)
print(pairs.join(pairs.coalesce(2)).getNumPartitions(), pairs.values().distinct(2).glom().collect())
pairs.saveAsTextFile(f"{out}/text", "org.apache.hadoop.io.compress.GzipCodec")
print(sc.textFile(f"{out}/text").first())

df = spark.read.csv(sc.parallelize(["k,n", "a/b,1", ",2"]), header=True, inferSchema=True)
for kind in ("csv", "json", "parquet"):
    df.write.partitionBy("k").save(f"{out}/{kind}", kind, header=True)
    print(spark.read.load(f"{out}/{kind}", kind, "n int", header=True).sort("n").collect())
sc.setJobDescription("adding")
print(df.select(udf(lambda n, more: n + more, "int")("n", more=lit(5)).alias("m")).first().m)
print(spark.sql("SELECT max_by(description, job_id) FROM system.jobs").first()[0])

for mistake in (lambda: df.fliter, lambda: df.k.upper(), lambda: sc.range(1).groupByKey().count()):
    try:
        mistake()
    except Exception as error:
        print(str(error).rpartition("] ")[2])
from pyspark.sql import Observation
`;

test('what tutorials do every day works, and their mistakes get advice', async () => {
  const folder = written({ 'job.py': EVERYDAY });
  const { stdout, stderr } = await shufflebook('submit', join(folder, 'job.py'), folder);
  expect(stdout.split('\n'), stderr).toEqual([
    '3 A uuid',
    "5 [['quick'], ['the', 'brown', 'fox']]",
    "(3, 'the')",
    ...Array(3).fill("[Row(n=1, k='a/b'), Row(n=2, k=None)]"),
    '6',
    'adding',
    'DataFrame has no `fliter` in Shufflebook. Did you mean `filter`?',
    expect.stringContaining('A Column has no method `upper`'),
    expect.stringContaining('This needs (key, value) pairs, but a record is 0.'),
    '',
  ]);
  expect(stderr).toContain('Observation is not available in Shufflebook. Compute');
});

test('the library has a SparkSession', async () => {
  const { createShufflebook, functions } = await import('../../dist/node/index.js');
  const book = await createShufflebook();
  const rows = await book.spark
    .range(4)
    .agg(functions.sum('id').alias('total'))
    .collect()
    .finally(book.close);
  expect(rows).toEqual([{ total: 6n }]);
});
