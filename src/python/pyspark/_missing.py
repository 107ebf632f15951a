"""What PySpark has and Shufflebook has not. Each is refused by its name, with what to use instead."""

from collections.abc import Callable, Sequence
from typing import NoReturn

from pyspark.errors import PySparkAttributeError, PySparkNotImplementedError

_PANDAS = "Use the DataFrame itself, or collect() for its rows. As a cell's last line, it shows as a table."
_UDF = "Use udf(), or rdd.mapPartitions()."
_MLLIB = "MLlib needs a real Spark: Run on Spark exports the notebook."
_STREAM = "Read a table or a file with spark.read. The Live ads page runs a stream in micro-batches."
_CHART = "End the cell with a DataFrame, and choose Chart under its table."
_SAVE = "Store the rows with df.write.saveAsTable(name). A table can be downloaded as a file."
_JVM = "There is no JVM."

_ADVICE = {
    _PANDAS: "pandas numpy pyarrow scipy polars pyspark.pandas toPandas toArrow pandas_api to_koalas",
    _UDF: "pandas_udf PandasUDFType arrow_udf udtf mapInPandas mapInArrow applyInPandas applyInArrow apply pipe",
    _MLLIB: "pyspark.ml pyspark.mllib sklearn graphframes",
    _STREAM: "readStream writeStream streams pyspark.streaming pyspark.sql.streaming",
    _CHART: "matplotlib seaborn plotly plot",
    _SAVE: "DataFrameWriter.save DataFrameWriter.csv DataFrameWriter.json DataFrameWriter.parquet DataFrameWriter.orc"
    " DataFrameWriter.text DataFrameWriter.jdbc saveAsTextFile saveAsPickleFile saveAsSequenceFile writeTo mergeInto"
    " delta",
    _JVM: "py4j _jvm _jsc _jdf _jrdd _gateway _jsparkSession",
    "Export the data as CSV or Parquet, and read that.": "DataFrameReader.jdbc DataFrameReader.orc DataFrameReader.xml",
    "Use textFile(), or spark.read.text(path, wholetext=True).": "wholeTextFiles binaryFiles",
}
ADVICE = {name: advice for advice, names in _ADVICE.items() for name in names.split()}


def refuse(name: str, advice: str = "") -> NoReturn:
    raise PySparkNotImplementedError(f"{name} is not available in Shufflebook. {advice}".strip(), "NOT_IMPLEMENTED")


def no_attribute(owner: str, name: str) -> PySparkAttributeError:
    advice = ADVICE.get(f"{owner}.{name}") or ADVICE.get(name)
    if advice:
        return PySparkAttributeError(f"{owner}.{name} is not available in Shufflebook. {advice}", "NOT_IMPLEMENTED")
    return PySparkAttributeError(f"{owner} has no `{name}` in Shufflebook", "ATTRIBUTE_NOT_SUPPORTED")


def missing_in(module: str) -> Callable[[str], NoReturn]:
    def find(name: str) -> NoReturn:
        raise no_attribute(module, name)

    return find


class Partial:
    """A class of which PySpark's has more."""

    def __getattr__(self, name: str) -> NoReturn:
        raise no_attribute(type(self).__name__, name)


class MissingPackages:
    """The last import hook, which is asked only for what no other has found."""

    @staticmethod
    def find_spec(name: str, _path: Sequence[str] | None = None, _target: object = None) -> None:
        if name in ADVICE:
            raise ModuleNotFoundError(f"{name} is not available in Shufflebook. {ADVICE[name]}", name=name)
