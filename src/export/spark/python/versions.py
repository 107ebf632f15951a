# It runs before a job's imports, on any Python and PySpark that may be there.


def require_spark_4() -> None:
    import sys

    python = sys.version_info[:2]
    too_old = f"This job needs Spark 4 or later, on Python 3.9 or later. This is Python {python[0]}.{python[1]}"
    try:
        import pyspark
    except Exception as error:
        sys.exit(f"{too_old}, which cannot import PySpark ({error}). Run it with Spark 4's spark-submit.")
    if int(pyspark.__version__.split(".")[0]) < 4 or python < (3, 9):
        sys.exit(f"{too_old} with Spark {pyspark.__version__}.")
