# Reads files as fields, with where each line came from and whether it is whole.


def located(lines):
    return lines.select(
        "*",
        F.url_decode(F.replace("_metadata.file_path", F.lit("+"), F.lit("%2B"))).alias("_file"),
        F.col("_metadata.file_block_start").alias("_block"),
        F.col("_metadata.file_size").alias("_size"),
    ).withColumns({"_whole": F.lit(True), "_header": F.lit(None).cast("boolean")})


def delimited(spark, paths, names, **options):
    schema = T.StructType([T.StructField(name, T.StringType()) for name in [*names, "_corrupt_record"]])
    options.update(ignoreLeadingWhiteSpace=True, ignoreTrailingWhiteSpace=True, recursiveFileLookup=True)
    lines = located(spark.read.csv(paths, schema, **options))
    filled = F.concat_ws("", *map(field, names)) != ""
    return lines.withColumn("_whole", F.col("_corrupt_record").isNull()).where(filled)


def without_brackets(lines, first, last):
    wrapped = field(first).startswith("[") & field(last).endswith("]")
    lines = lines.withColumn("_whole", F.col("_whole") & wrapped)
    lines = lines.withColumn(first, F.regexp_replace(field(first), r"^\[", ""))
    return lines.withColumn(last, F.regexp_replace(field(last), r"\]$", ""))


def with_header(lines, cells):
    found = [F.lower(F.trim(F.coalesce(field(name), F.lit("")))) for name in lines.columns[: len(cells)]]
    # The first cell may follow a byte-order mark.
    found[0] = F.btrim(found[0], F.lit('\ufeff"'))
    return lines.withColumn("_header", F.array(*found) == F.array(*[F.lower(F.lit(cell)) for cell in cells]))


def json_lines(spark, paths, names, rows_in=None):
    lines = located(spark.read.text(paths, recursiveFileLookup=True)).where(F.trim("value") != "")
    lines = lines.withColumn("_record", F.from_json("value", "map<string,string>"))
    lines = lines.withColumn("_whole", F.col("_record").isNotNull())
    fields = {name: json_value(F.col("_record"), name) for name in names}
    if rows_in:
        items = F.from_json(F.col("_record")[rows_in], "array<map<string,string>>")
        lines = lines.withColumn("_item", F.explode_outer(items)).withColumn("_whole", F.col("_item").isNotNull())
        inner = [name for name in names if name.startswith(rows_in + ".")]
        fields.update({name: json_value(F.col("_item"), name[len(rows_in) + 1 :]) for name in inner})
    return lines.withColumns(fields)


def json_value(record, name):
    """`a.b` is a key of that name, or the key `b` of the object `a`."""
    outer, _, inner = name.partition(".")
    own = F.nullif(record[name], F.lit("NaN"))
    return F.coalesce(own, json_value(F.from_json(record[outer], "map<string,string>"), inner)) if inner else own


def parquet(spark, paths, times=None, widened=()):
    """`times` has the type of each column of timestamps. Spark can read those in nanoseconds only as integers."""
    as_integers = bool(times) and spark.conf.get("spark.sql.legacy.parquet.nanosAsLong") == "true"
    # Merging fails on a mix of units, where Spark would otherwise take every file's for those of the first.
    lines = located(spark.read.parquet(*paths, recursiveFileLookup=True, mergeSchema=as_integers or None))
    nanos = [name for name, kind in lines.dtypes if as_integers and name in times and kind == "bigint"]
    columns = {name: from_nanos(field(name), times[name]) for name in nanos}
    columns.update({name: field(name).cast("bigint") for name in widened})
    return lines.withColumns(columns) if columns else lines


def from_nanos(count, kind):
    seconds = F.floor(count.cast("decimal(19,0)") / 10**9, F.lit(6)).cast("decimal(18,6)")
    if kind == "timestamp":
        return F.timestamp_seconds(seconds)
    return F.lit("1970-01-01").cast("timestamp_ntz") + F.make_dt_interval(secs=seconds)


def as_text(lines, *typed):
    """The `typed` columns are also kept as they are, in the struct `_typed`."""

    def written(column, kind):
        if kind in ("timestamp", "double", "float"):
            return in_digits(column)
        return F.to_json(column) if "<" in kind else column.cast("string")

    ours = ("_file", "_block", "_size", "_whole", "_header")
    texts = {name: written(field(name), kind) for name, kind in lines.dtypes if name not in ours}
    return lines.withColumns({**texts, "_typed": F.struct(*map(field, typed))} if typed else texts)


def with_folder(lines, name):
    """Adds the value from a folder named as Hive does: date=2019-07-17."""
    found = F.regexp_extract("_file", rf".*/{name}=(?:__HIVE_DEFAULT_PARTITION__|([^/]*))/", 1)
    escaped = F.replace(F.regexp_replace(found, r"%(?!\p{XDigit}{2})", "%25"), F.lit("+"), F.lit("%2B"))
    return lines.withColumn(name, F.url_decode(escaped))


def without_assets(lines, path):
    asset = trimmed(path).rlike(r"(?i)\.(css|js|map|png|jpe?g|gif|svg|ico|webp|woff2?|ttf)$")
    return lines.where(~F.coalesce(asset, F.lit(False)))
