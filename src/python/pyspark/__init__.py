"""Shufflebook's own PySpark: a thin binding to the DataFrames and RDDs that run on its executors."""

from pyspark._missing import missing_in
from pyspark.accumulators import Accumulator, AccumulatorParam
from pyspark.broadcast import Broadcast
from pyspark.conf import SparkConf
from pyspark.context import VERSION, SparkContext
from pyspark.rdd import RDD
from pyspark.sql import Row, SQLContext
from pyspark.storagelevel import StorageLevel
from pyspark.taskcontext import TaskContext

__version__ = VERSION
__all__ = [
    "RDD", "Accumulator", "AccumulatorParam", "Broadcast", "Row", "SQLContext", "SparkConf", "SparkContext",
    "StorageLevel", "TaskContext",
]  # fmt: skip
__getattr__ = missing_in("pyspark")
