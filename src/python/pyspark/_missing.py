"""What PySpark has and Shufflebook has not. Each is refused by its name, with what to use instead."""

from collections.abc import Callable, Iterable, Sequence
from typing import NoReturn

from pyspark.errors import PySparkAttributeError, PySparkNotImplementedError

_PANDAS = "Use the DataFrame itself, or collect() for its rows. As a cell's last line, it shows as a table."
_UDF = "Use udf(), or rdd.mapPartitions()."
_MLLIB = "MLlib needs a real Spark: Run on Spark exports the notebook."
_STREAM = "Read a table or a file with spark.read. The Live ads page runs a stream in micro-batches."
_CHART = "End the cell with a DataFrame, and choose Chart under its table."
_SAVE = "Use df.write with csv, json, parquet, text or saveAsTable, or saveAsTextFile."
_JVM = "There is no JVM. Errors are those of pyspark.errors."

_ADVICE = {
    _PANDAS: "pandas numpy pyarrow scipy polars pyspark.pandas toPandas toArrow pandas_api to_koalas",
    _UDF: "pandas_udf PandasUDFType arrow_udf udtf mapInPandas mapInArrow applyInPandas applyInArrow apply pipe",
    _MLLIB: "pyspark.ml pyspark.mllib sklearn graphframes",
    _STREAM: "readStream writeStream streams pyspark.streaming pyspark.sql.streaming",
    _CHART: "matplotlib seaborn plotly plot",
    _SAVE: "DataFrameWriter.jdbc DataFrameWriter.orc DataFrameWriter.xml saveAsPickleFile saveAsSequenceFile writeTo"
    " mergeInto delta",
    _JVM: "py4j _jvm _jsc _jdf _jrdd _gateway _jsparkSession",
    "Export the data as CSV or Parquet, and read that.": "DataFrameReader.jdbc DataFrameReader.orc DataFrameReader.xml",
    "Use textFile(), or spark.read.text(path, wholetext=True).": "wholeTextFiles binaryFiles",
    "Read the file on the driver, and broadcast its content.": "SparkFiles addFile",
    "Compare sorted(a.collect()) with sorted(b.collect()).": "pyspark.testing",
    "Compute the figures with agg().": "Observation observe",
    "There is one session. Use it.": "newSession",
    "Use select() and cast().": "DataFrame.to",
    "Read each file by itself, and add its name with lit().": "input_file_name inputFiles",
    "Records are always pickled.": "pyspark.serializers MarshalSerializer PickleSerializer CPickleSerializer",
    "Query system.jobs, system.stages or system.tasks.": "statusTracker",
}
ADVICE = {name: advice for advice, names in _ADVICE.items() for name in names.split()}

#: What learners expect, and PySpark has not either.
_MISTAKES = {
    "DataFrame": {
        "That is an RDD's. Write df.rdd first.": "map flatMap mapPartitions reduceByKey getNumPartitions",
        "That is pandas'. Use count(), columns, select() and filter().": "shape iloc loc iterrows info",
    },
    "GroupedData": {"Aggregate first, with count() or agg().": "show collect select filter orderBy"},
    "RDD": {"That is a DataFrame's. Use toDF(), or take() to see records.": "show select printSchema withColumn write"},
    "SparkSession": {"That is the context's. Write spark.sparkContext first.": "parallelize textFile broadcast"},
}


def refuse(name: str, advice: str = "") -> NoReturn:
    raise PySparkNotImplementedError(f"{name} is not available in Shufflebook. {advice}".strip(), "NOT_IMPLEMENTED")


def no_attribute(owner: str, name: str, known: Iterable[str] = ()) -> PySparkAttributeError:
    advice = ADVICE.get(f"{owner}.{name}") or ADVICE.get(name)
    if advice:
        return PySparkAttributeError(f"{owner}.{name} is not available in Shufflebook. {advice}", "NOT_IMPLEMENTED")
    hints = [hint for hint, names in _MISTAKES.get(owner, {}).items() if name in names.split()]
    start = f"{owner} has no `{name}`{'' if hints else ' in Shufflebook'}."
    if not hints and not name.startswith("_"):
        import difflib

        hints = [f"Did you mean `{close}`?" for close in difflib.get_close_matches(name, list(known), 1, 0.75)]
    error = PySparkAttributeError(" ".join([start, *hints]), "ATTRIBUTE_NOT_SUPPORTED")
    # Python would add a suggestion of its own.
    error.name = ""
    return error


def refused(owner: str, name: str) -> Callable[..., NoReturn]:
    """For a function that programs often import, and may never call."""

    def function(*_arguments: object, **_options: object) -> NoReturn:
        raise no_attribute(owner, name)

    return function


def missing_in(module: str) -> Callable[[str], NoReturn]:
    def find(name: str) -> NoReturn:
        raise no_attribute(module, name)

    return find


class Partial:
    """A class of which PySpark's has more."""

    def __getattr__(self, name: str) -> NoReturn:
        raise no_attribute(type(self).__name__, name, dir(type(self)))


class MissingPackages:
    """The last import hook, which is asked only for what no other has found."""

    @staticmethod
    def find_spec(name: str, _path: Sequence[str] | None = None, _target: object = None) -> None:
        if name in ADVICE:
            raise ModuleNotFoundError(f"{name} is not available in Shufflebook. {ADVICE[name]}", name=name)
