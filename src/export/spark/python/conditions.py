# A condition that is given to the job. It is checked to be one expression, so that it cannot change its statement.

import re
import sys

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

QUOTED = r"""(?<!\w)[rR](?:'[^']*'|"[^"]*")|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`"""


def hazard_in(text: str) -> str | None:
    """What could reach beyond the expression, going by its text alone."""
    code = re.sub(QUOTED, " 0 ", text, flags=re.DOTALL)
    depth = 0
    for bracket in re.findall(r"[()]", code):
        depth += 1 if bracket == "(" else -1
        if depth < 0:
            break
    hazards = {
        "${, which Spark takes for a variable": "${" in text,
        "a comment": re.search(r"--|/\*|\*/", code),
        "a semicolon": ";" in code,
        "a quote that is never closed": re.search(r"['\"`]", code),
        "unbalanced brackets": depth != 0,
        "a subquery": re.search(r"(?i)\bselect\b|\(\s*(table|values|from|with)\b", code),
        "*": re.search(r"[(,.]\s*\*", re.sub(r"\b\d+\.", "0", code)),
    }
    return next((name for name, found in hazards.items() if found), None)


def condition(p: dict[str, list[str]], key: str) -> str:
    """Once the log is loaded, Spark also checks that it is a deterministic condition on one row."""
    if len(p[key]) != 1:
        sys.exit(f"The parameter {key} must be one condition. Join several with AND or OR.")
    [text] = p[key]
    if hazard := hazard_in(text):
        sys.exit(f"The parameter {key} is not a valid condition. It may not have {hazard}.")
    spark = SparkSession.getActiveSession()
    if spark and spark.catalog.tableExists("user_visit_action"):
        rows = spark.table("user_visit_action").withColumn("event", F.lit("")).alias("_")
        try:
            # A join's condition may hold no aggregate, window or non-deterministic function.
            rows.join(spark.range(1).select(), F.expr(f"({text})"))
        except PySparkException as error:
            sys.exit(f"The parameter {key} is not a valid condition. {str(error).strip().splitlines()[0]}")
    return f"({text})"
