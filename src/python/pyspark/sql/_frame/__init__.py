"""The parts of `pyspark.sql.DataFrame`."""
