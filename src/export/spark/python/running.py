# What every job does around its SQL.


def configure(spark, overrides=None):
    for key, value in {**SETTINGS, **(overrides or {})}.items():
        if spark.conf.isModifiable(key):
            spark.conf.set(key, value)


@contextmanager
def scratch_database(spark):
    """The job's tables live here, so that it can touch no others, and are deleted when it ends."""
    name, before = f"shufflebook_{uuid4().hex}", spark.catalog.currentDatabase()
    spark.sql(f"CREATE DATABASE {name}")
    try:
        spark.catalog.setCurrentDatabase(name)
        yield
    finally:
        spark.catalog.setCurrentDatabase(before)
        spark.sql(f"DROP DATABASE {name} CASCADE")


def spelt_type(kind):
    """Strings in place of timestamps and decimals, at any depth."""
    if isinstance(kind, T.ArrayType):
        return T.ArrayType(spelt_type(kind.elementType))
    if isinstance(kind, T.MapType):
        return T.MapType(spelt_type(kind.keyType), spelt_type(kind.valueType))
    if isinstance(kind, T.StructType):
        return T.StructType([T.StructField(each.name, spelt_type(each.dataType)) for each in kind])
    return T.StringType() if kind.typeName().startswith(("timestamp", "decimal")) else kind


def write(rows, folder, overwrite=False):
    """Values are spelt as in Shufflebook's JSON, where decimals and integers beyond 2^53 are strings."""

    def spelt(column, kind):
        text = column.cast("string")
        if kind == T.LongType():
            return F.when(column.between(1 - 2**53, 2**53 - 1), column.cast("variant")).otherwise(text.cast("variant"))
        return column if spelt_type(kind) == kind else column.cast(spelt_type(kind))

    names = [
        name if name.lower() not in map(str.lower, rows.columns[:i]) else f"{name}_{i + 1}"
        for i, name in enumerate(rows.columns)
    ]
    rows = rows.toDF(*names)
    rows = rows.select([spelt(field(each.name), each.dataType).alias(each.name) for each in rows.schema])
    rows.write.json(folder, mode="overwrite" if overwrite else "error", ignoreNullFields=False)


def pair(text):
    key, value = text.split("=", 1)
    return key, value


def command_line(needs_out=True):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--out", required=needs_out, help="each result goes to OUT/<name>/, as JSON Lines")
    parser.add_argument("--overwrite", action="store_true", help="replace results that are there")
    for flag, table in FLAGS.items():
        parser.add_argument(
            flag,
            dest="table",
            action="append",
            type=lambda path, table=table: (table, path),
            metavar="PATH",
            help=f"files for {table}",
        )
    parser.add_argument("--table", action="append", type=pair, metavar="NAME=PATH", help="files for any table")
    parser.add_argument(
        "--conf", action="append", type=pair, default=[], metavar="KEY=VALUE", help="in place of one of SETTINGS"
    )
    parser.add_argument("--buckets", type=int, help="of the action log's layout, if the job has one")
    return parser


def paths_in(args):
    for name, _ in args.table or []:
        if name not in SOURCES:
            sys.exit(f"This job reads no table {name}. It reads {', '.join(SOURCES)}.")
    return {name: [path for table, path in args.table or [] if table == name] for name in SOURCES}


def main():
    args = arguments()
    # Its scratch database goes into the output folder, which every executor can reach.
    conf = {
        **SETTINGS,
        "spark.sql.catalogImplementation": "in-memory",
        **({"spark.sql.warehouse.dir": args.out} if args.out else {}),
        **dict(args.conf),
    }
    with SparkSession.builder.appName(NAME).config(map=conf).getOrCreate() as spark:
        spark.sparkContext.setLogLevel("WARN")
        try:
            run(spark, args)
        except PySparkException as error:
            sys.exit(str(error))
