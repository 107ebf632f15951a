# The steps of an analysis.


def analyse(spark, param=None):
    """Runs the steps on the stored tables, and gives each result as a DataFrame. It can be called again."""
    p = parameters(param or {})
    values = blanks(p)
    check_where(spark, values.get("where", ""))
    for group, (table, load_table) in ON_DEMAND.items():
        if group in groups_set(p) and not spark.catalog.tableExists(table):
            load_table(spark)
    for view in spark.sql("SHOW VIEWS").where("isTemporary").collect():
        spark.catalog.dropTempView(view.viewName)
    for statement in steps_for(p):
        spark.sql(filled(statement, values))
    return {table: spark.sql(query) for table, query in RESULTS.items()}


def from_defaults(param):
    """Parameters for `analyse` that are `param` over the analysis's defaults, whatever was exported."""
    return {**dict.fromkeys([*PARAMETERS, *FIXED]), **param}


def groups_set(p):
    return [group for group, keys in FILTER_GROUPS.items() if any(p[key] for key in keys)]


def steps_for(p):
    variant = VARIANTS.get(" ".join(groups_set(p)))
    return [{**STEPS, **OTHER_STEPS}[label] for label in (variant[0].split() if variant else STEPS)]


def findings_for(param):
    """The queries that say what `analyse` left out with these parameters, by their descriptions."""
    variant = VARIANTS.get(" ".join(groups_set(parameters(param))))
    queries = {**FINDINGS, **OTHER_FINDINGS}
    return {re.sub(r"/\d+$", "", label): queries[label] for label in (variant[1] if variant else FINDINGS)}


def arguments(argv=None):
    parser = command_line(needs_out=False)
    parser.add_argument("--param", type=json.loads, default={}, metavar="JSON", help="in place of some of PARAMETERS")
    parser.add_argument("--task-id", type=int, help="the task_id of the result rows, and the row of `task` to run")
    parser.add_argument("--jdbc-url", help="write the results to MySQL, as MYSQL_USER with the password MYSQL_PWD")
    args = parser.parse_args(argv)
    if args.jdbc_url is not None:
        check_jdbc_url(args.jdbc_url)
    elif args.out is None:
        parser.error("give --out or --jdbc-url")
    elif args.task_id is None:
        args.task_id = 1
    if not isinstance(args.param, dict):
        parser.error("--param must be a JSON object")
    blanks(parameters(args.param))
    return args


@contextmanager
def results_of(spark, args, param):
    with scratch_database(spark):
        load(spark, paths_in(args))
        lay_out(spark, args.buckets)
        yield analyse(spark, param)


def report_findings(spark, param):
    for finding, query in findings_for(param).items():
        for row in filter(any, spark.sql(query).collect()):
            print(f"{finding}: {row.asDict()}", file=sys.stderr)


def run_into_mysql(spark, args):
    database = Database(spark, args.jdbc_url)
    with stored_task(database, MYSQL, args.task_id, {**FIXED, **PARAMETERS, **args.param}) as (task_id, stored):
        param = {**from_defaults(stored), **args.param}
        blanks(parameters(param))
        with results_of(spark, args, param) as results:
            report_findings(spark, param)
            store_results(database, MYSQL, task_id, results)
    print(f"Task {task_id} is finished.", file=sys.stderr)


def run(spark, args):
    configure(spark, dict(args.conf))
    if args.jdbc_url:
        try:
            return run_into_mysql(spark, args)
        except DatabaseError as error:
            sys.exit(str(error))
    with results_of(spark, args, args.param) as results:
        for table, rows in results.items():
            write(rows.select(F.lit(args.task_id).alias("task_id"), "*"), f"{args.out}/{table}", args.overwrite)
        report_findings(spark, args.param)
