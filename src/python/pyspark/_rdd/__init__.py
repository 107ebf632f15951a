"""The parts of `pyspark.rdd.RDD`."""
