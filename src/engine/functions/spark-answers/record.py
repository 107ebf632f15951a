"""Asks Apache Spark for the answers in the .txt files here, and writes them in. Needs pyspark 4.0.

A case is what follows SELECT, for one column. The indented line under it is the column's type and its values
as strings, or `error`. To add a case, write it without an answer and run this.
A file whose name starts with non-ansi is answered with ANSI mode off.
The answer for `split` at '' with a limit is from pyspark 4.3, since 4.0 loses the rest of the string.
"""
import json
import re
from pathlib import Path

from pyspark.sql import SparkSession


def answer(spark: SparkSession, case: str) -> str:
    try:
        rows = spark.sql(f"SELECT typeof(v), CAST(v AS STRING) FROM (SELECT {case}) AS q(v)").collect()
    except Exception:
        return "error"
    values = [json.dumps(row[1], ensure_ascii=False) for row in rows]
    if re.search("OVER|GROUP BY", case):
        values.sort()
    return " ".join([rows[0][0], *values]) if rows else "no rows"


def main() -> None:
    settings = {
        "spark.ui.enabled": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.session.timeZone": "America/Los_Angeles",
    }
    spark = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    for path in Path(__file__).parent.glob("*.txt"):
        spark.conf.set("spark.sql.ansi.enabled", not path.name.startswith("non-ansi"))
        cases = re.findall(r"^(\S.*)(?:\n  (.*))?", path.read_text(), re.MULTILINE)
        path.write_text("".join(f"{case}\n  {known or answer(spark, case)}\n" for case, known in cases))


if __name__ == "__main__":
    main()
