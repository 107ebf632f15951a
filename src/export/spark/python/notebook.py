# The cells of a notebook.


def analyse(spark):
    """Runs the cells in order, and yields each one's name and rows before the next can change a table."""
    for name, is_view, statements in CELLS:
        if isinstance(statements, tuple):
            rows = run_python(spark, name, *statements)
            if rows is None:
                continue
        else:
            for statement in statements:
                rows = spark.sql(statement)
        if is_view:
            rows.createOrReplaceTempView(name)
        if name and rows.columns:
            yield name, rows


def arguments(argv=None):
    return command_line().parse_args(argv)


def run(spark, args):
    configure(spark, dict(args.conf))
    with scratch_database(spark):
        load(spark, paths_in(args))
        lay_out(spark, args.buckets)
        for name, rows in analyse(spark):
            write(rows, f"{args.out}/{name}", args.overwrite)
