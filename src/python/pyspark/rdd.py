from typing import TYPE_CHECKING, Any

from pyspark._rdd.actions import Actions
from pyspark._rdd.hashing import portable_hash
from pyspark._rdd.lineage import Partitioner

if TYPE_CHECKING:
    from pyspark.context import SparkContext
    from pyspark.sql import DataFrame

__all__ = ["RDD", "Partitioner", "portable_hash"]


class RDD(Actions):
    """Records in partitions, and the Python functions that the executors run over them."""

    @property
    def context(self) -> "SparkContext":
        from pyspark.context import SparkContext

        return SparkContext()

    ctx = context

    def toDF(self, schema: Any = None, sampleRatio: float | None = None) -> "DataFrame":
        from pyspark.sql import SparkSession

        return SparkSession().createDataFrame(self, schema, sampleRatio)

    def __class_getitem__(cls, _record: Any) -> type:
        return cls
