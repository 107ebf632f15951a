# The steps of an analysis.


def analyse(spark, param=None):
    """Runs the steps on the stored tables, and gives each result as a DataFrame. It can be called again."""
    values = blanks(parameters(param or {}))
    check_where(spark, values.get("where", ""))
    for view in spark.sql("SHOW VIEWS").where("isTemporary").collect():
        spark.catalog.dropTempView(view.viewName)
    for statement in STEPS:
        spark.sql(filled(statement, values))
    return {table: spark.sql(query) for table, query in RESULTS.items()}


def arguments(argv=None):
    parser = command_line()
    parser.add_argument("--param", type=json.loads, default={}, metavar="JSON", help="in place of some of PARAMETERS")
    parser.add_argument("--task-id", type=int, default=1, help="the task_id of the result rows")
    args = parser.parse_args(argv)
    if not isinstance(args.param, dict):
        parser.error("--param must be a JSON object")
    blanks(parameters(args.param))
    return args


def run(spark, args):
    configure(spark, dict(args.conf))
    with scratch_database(spark):
        load(spark, paths_in(args))
        lay_out(spark, args.buckets)
        for table, rows in analyse(spark, args.param).items():
            write(rows.select(F.lit(args.task_id).alias("task_id"), "*"), f"{args.out}/{table}", args.overwrite)
        for finding, query in FINDINGS.items():
            for row in filter(any, spark.sql(query).collect()):
                print(f"{finding}: {row.asDict()}", file=sys.stderr)
