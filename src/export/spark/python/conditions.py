# A condition that is given to the job. It is checked to be one expression, so that it cannot change its statement.

import re
import sys

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

QUOTED = r"""(?<!\w)[rR](?:'[^']*'|"[^"]*")|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`"""


def hazard_in(text: str) -> str:
    """What could reach beyond the expression, going by its text alone. Empty if nothing could."""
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
    return next((name for name, found in hazards.items() if found), "")


def condition(p: dict[str, list[str]], key: str) -> str:
    if len(p[key]) != 1:
        sys.exit(f"The parameter {key} must be one condition. Join several with AND or OR.")
    [text] = p[key]
    if hazard := hazard_in(text):
        sys.exit(f"The parameter {key} is not a valid condition. It may not have {hazard}.")
    return f"({text})"


def check_where(spark: SparkSession, where: str) -> None:
    """Has Spark check that it is a deterministic condition on one row, as that of a join must be."""
    if not where:
        return
    has_event = "event" in spark.sql("SELECT * FROM user_visit_action").columns
    rows = "SELECT * FROM user_visit_action" if has_event else "SELECT *, '' AS event FROM user_visit_action"
    try:
        spark.sql(f"SELECT 1 FROM ({rows}) JOIN (SELECT 1) ON {where}")
    except PySparkException as error:
        sys.exit(f"The parameter where is not a valid condition. {str(error).strip().splitlines()[0]}")
