"""DataFrame programs that run unchanged here and on Spark. `results` says what each gave, to be compared."""

import contextlib
import datetime as dt
import io
import json
import pathlib
import tempfile
from decimal import Decimal
from operator import add

from pyspark.sql import Row, SparkSession, Window
from pyspark.sql import functions as F
from pyspark.sql import types as T

STAFF = [
    (1, "Ada", "sales", 3000, 0.5, dt.date(2020, 1, 31), ["sql", "python"]),
    (2, "Bo", "sales", 4600, None, dt.date(2021, 6, 1), []),
    (3, "Cy", "finance", 4100, 1.25, dt.date(2019, 12, 24), ["sql"]),
    (4, None, "finance", 3000, float("nan"), None, None),
    (5, "李雷", None, None, 2.0, dt.date(2022, 2, 28), ["r", "sql"]),
    (6, "Di", "sales", 3000, 0.0, dt.date(2020, 7, 4), ["go"]),
]
COLUMNS = "id int, name string, dept string, pay long, bonus double, hired date, skills array<string>"


def frames(spark):
    staff = spark.createDataFrame(STAFF, COLUMNS)
    depts = spark.createDataFrame([Row(dept="sales", floor=1), Row(dept="finance", floor=2), Row(dept="law", floor=3)])
    clicks = spark.range(0, 1000, 1, 4).select("id", (F.col("id") % 7).alias("user"), (F.col("id") % 3).alias("page"))
    by_pay = Window.partitionBy("dept").orderBy(F.desc("pay"), "id")
    plain = staff.drop("skills")
    a, b = staff.alias("a"), staff.alias("b")
    totals = staff.groupBy("dept").agg(F.sum("pay").alias("total"))
    salted = clicks.withColumn("salt", F.pmod(F.hash("id"), F.lit(4)))
    nested = staff.select("id", F.struct("name", "pay").alias("who"), F.create_map(F.lit("k"), "pay").alias("m"))
    length = F.udf(lambda text: None if text is None else -len(text), T.IntegerType())

    @F.udf(T.StructType([T.StructField("day", T.DateType()), T.StructField("cost", T.DecimalType(8, 2))]))
    def later(day, pay):
        return None if day is None or pay is None else (day + dt.timedelta(1), Decimal(pay) / 8)

    def upper(text):
        return f"<{text}>"

    yield "expressions", staff.select(staff.id + 1, 10 - staff.id, -staff.pay, staff.pay / 7, staff.name.substr(1, 2))
    yield "conditions", staff.select(staff.pay.between(3000, 4100), ~staff.dept.isin("sales"), staff.name.isNull())
    yield (
        "case",
        staff.select(F.when(staff.pay > 4000, "high").when(staff.pay > 0, "low").otherwise("none"), F.lit(1.5)),
    )
    yield "filter on a dropped column", staff.select("name").where(F.col("pay") >= 4100)
    yield "rename and replace", plain.withColumnRenamed("pay", "salary").withColumn("id", F.col("id").cast("string"))
    yield "dates", staff.select(F.year("hired"), F.add_months("hired", 1), F.date_format("hired", "MM/dd"))
    yield "nested", nested.select("who.name", nested.who.pay, nested.m["k"], "who", "m")
    yield "explode", staff.select("id", F.explode_outer("skills"))
    yield "lambdas", staff.select(F.transform("skills", F.upper).alias("s"), F.size(F.array(F.lit(1))).alias("n"))
    yield "aggregate", staff.groupBy("dept").agg(F.avg("pay"), F.countDistinct("pay"), F.count("*"), F.max("name"))
    yield "aggregate by names", staff.groupBy("dept").agg({"pay": "max"})
    yield "all numbers", plain.drop("bonus").groupBy("dept").sum()
    yield "having", staff.groupBy("dept").count().where("count > 1")
    yield "rollup", staff.rollup("dept", "pay").count()
    yield "cube", clicks.cube("user", "page").agg(F.sum("id"), F.grouping_id())
    yield "two phases", salted.groupBy("user", "salt").count().groupBy("user").agg(F.sum("count"))
    yield "distinct", clicks.select("user", "page").distinct()
    yield "drop duplicates", clicks.dropDuplicates(["user"]).select("user")
    for how in ("inner", "left", "right", "full", "left_semi", "left_anti"):
        yield f"{how} join by name", plain.join(depts, "dept", how)
    yield "join on a condition", plain.join(depts, plain.dept == depts.dept, "left").drop(depts.dept)
    yield "broadcast join", plain.join(F.broadcast(depts), "dept")
    yield "hash join", plain.join(depts.hint("shuffle_hash"), "dept")
    yield "cross join", depts.crossJoin(spark.range(2))
    yield (
        "self join",
        a.join(b, (F.col("a.pay") == F.col("b.pay")) & (F.col("a.id") < F.col("b.id"))).select("a.id", "b.name"),
    )
    yield "join with its totals", staff.join(totals, "dept").select("id", staff.pay / totals.total)
    yield "window", staff.select("id", F.rank().over(by_pay).alias("rank"), F.lag("pay").over(by_pay).alias("before"))
    yield "frame", staff.select("id", F.sum("pay").over(by_pay.rowsBetween(Window.unboundedPreceding, 0)).alias("sum"))
    yield "top of each", staff.withColumn("n", F.row_number().over(by_pay)).where("n = 1").select("id")
    yield "union", staff.select("dept").union(depts.select("dept"))
    yield "union by name", depts.unionByName(staff.select("id", "dept"), allowMissingColumns=True)
    yield "subtract", depts.select("dept").subtract(staff.select("dept"))
    yield "intersect", depts.select("dept").intersect(staff.select("dept"))
    yield "unpivot", staff.unpivot("id", ["pay", "bonus"], "what", "amount")
    yield "fill", plain.fillna(0).fillna({"name": "?"})
    yield "drop missing", plain.dropna(thresh=6)
    yield "replace", plain.replace({"sales": "shop"}, subset="dept")
    yield "repartition", clicks.repartition(5, "user").select("user", F.spark_partition_id()).distinct()
    yield "coalesce", clicks.coalesce(2).groupBy(F.spark_partition_id().alias("part")).count()
    yield "sample", clicks.sample(fraction=0.02, seed=7)
    yield "random split", clicks.randomSplit([0.98, 0.02], seed=3)[1]
    yield "sort and limit", clicks.orderBy(F.desc("user"), "id").limit(5)
    yield "udf", staff.select("id", length("name"), later("hired", "pay")).where(length("name") < -2)
    yield "a udf named as a built-in", staff.select(F.udf(upper)("name"), F.upper("name").alias("real"))
    yield (
        "sql",
        spark.sql("SELECT dept, max(pay) FROM {staff} WHERE id > :least GROUP BY dept", {"least": 1}, staff=staff),
    )
    yield "from an rdd", clicks.rdd.map(lambda row: (row.user, 1)).reduceByKey(add).toDF(["user", "n"])
    yield "aggregate by several names", staff.groupBy("dept").agg({"pay": "max", "name": "count", "*": "count"})
    yield "sized strings", staff.select(staff.name.cast(T.VarcharType(1)).alias("v"), staff.id.cast(T.CharType(3)))
    wide = depts
    for n in range(40):
        wide = wide.withColumn(f"c{n}", F.col("floor") + n if n % 9 != 8 else F.col(f"c{n - 1}") * 2)
        wide = wide.withColumnRenamed(f"c{n - 20}", f"d{n}")
    yield "a long chain", wide.drop("dept").where(depts.dept != "law")
    lines = spark.sparkContext.parallelize(['{"a": 1,\n "b": {"c": [1]}}', '[{"a": 2}, {"a": 3}]', "{"], 2)
    yield "json from an rdd", spark.read.json(lines)
    # Spark aggregates twice for a pivot, and runs a job for a summary. Only their rows are alike.
    yield "rows of a pivot", staff.groupBy("dept").pivot("pay").agg(F.count("id").alias("n"), F.max("id").alias("last"))
    yield "rows of a summary", staff.select("id", "name", "pay").summary("count", "mean", "min", "50%", "max")
    yield "rows of a crosstab", staff.crosstab("dept", "pay")
    yield "rows of a checkpoint", totals.localCheckpoint().where("total > 0")


def printed(call):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        call()
    return text.getvalue()


def texts(spark):
    staff = spark.createDataFrame(STAFF, COLUMNS)
    ranked = staff.withColumn("n", F.row_number().over(Window.partitionBy("dept").orderBy("id"))).coalesce(1)
    odd = spark.createDataFrame([(b"\x01\xff", "a\nb" * 9, {"k": [None, 1]}, dt.datetime(2024, 2, 29, 1, 2, 3, 400))])
    pairs = spark.sparkContext.parallelize([(n % 3, n) for n in range(10)], 2)
    yield "show", printed(staff.show)
    yield "show a few", printed(lambda: staff.show(2, truncate=False))
    yield "show upright", printed(lambda: staff.show(1, 5, vertical=True))
    yield "show odd values", printed(odd.show)
    yield "show nothing", printed(staff.limit(0).show) + printed(spark.sql("CLEAR CACHE").show)
    yield (
        "show a window",
        printed(
            staff.where("dept = 'sales'").select("id", F.rank().over(Window.orderBy(F.desc("id"))).alias("n")).show
        ),
    )
    yield "collect", repr(staff.collect()) + repr(ranked.count())
    yield "partitions", repr(pairs.partitionBy(2).glom().collect())
    yield "sort", repr(pairs.sortBy(lambda pair: -pair[1]).collect())
    yield "joins", repr(sorted(pairs.fullOuterJoin(pairs.filter(lambda pair: pair[1] == 4)).collect(), key=str))
    keys = spark.sparkContext.parallelize(
        ["to", "be", "", "é", "李", "😀", b"x", -1, 2**70, 1.5, None, ("a", (1, None))], 5
    )
    yield "slices", repr(keys.glom().collect())
    yield "hashes", repr(keys.keyBy(lambda key: key).partitionBy(7).keys().glom().collect())
    yield "seeds", repr([one.collect() for one in (keys.sample(False, 0.5, 42), *keys.randomSplit([1, 2], 7))])
    firsts = staff.groupBy("dept").agg(F.min("name"))
    yield "order of a sort aggregate", printed(firsts.show)
    yield "order of a merge join", printed(staff.select("id", "dept").join(firsts, "dept").show)
    yield "ddl", odd.schema.toDDL()


def files(spark, folder):
    staff = spark.createDataFrame(STAFF, COLUMNS)

    def contents(name):
        found = sorted(path for path in pathlib.Path(folder, name).rglob("part-*"))
        return repr([(str(path.parent.relative_to(folder)), path.name[:10], path.read_text()) for path in found])

    staff.drop("skills").write.csv(f"{folder}/csv", header=True, sep=";", nullValue="?")
    yield "written csv", contents("csv")
    staff.write.partitionBy("dept").json(f"{folder}/json")
    staff.where("id = 3").write.option("partitionOverwriteMode", "dynamic").save(
        f"{folder}/json", "json", "overwrite", "dept"
    )
    yield "written json", contents("json")
    staff.write.parquet(f"{folder}/parquet")
    staff.where("id = 1").write.mode("append").parquet(f"{folder}/parquet")
    yield "written parquet", printed(spark.read.parquet(f"{folder}/parquet").orderBy("id").show)
    spark.sparkContext.parallelize([(1, "a"), "é"], 3).saveAsTextFile(f"{folder}/text")
    yield "written text", contents("text")


def results(spark):
    spark.conf.set("spark.sql.shuffle.partitions", 4)
    spark.conf.set("spark.sql.autoBroadcastJoinThreshold", -1)
    found = {name: {"text": text} for name, text in texts(spark)}
    with tempfile.TemporaryDirectory() as folder:
        found |= {name: {"text": text} for name, text in files(spark, folder)}
    for name, frame in frames(spark):
        found[name] = {
            "plan": "" if name.startswith("rows of") else printed(frame.explain),
            "columns": frame.dtypes,
            "schema": printed(frame.printSchema),
            "rows": sorted(map(repr, frame.collect())),
        }
    return found


if __name__ == "__main__":
    print(json.dumps(results(SparkSession.builder.getOrCreate())))
