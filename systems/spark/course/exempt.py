"""The commands and claims that no run here checks: by lesson, their words and the reason.

Advice, what older courses say, and what earlier versions of Spark did are not listed. One version is installed.
"""

YARN = "It needs YARN. Only spark-submit's reading of the flags is checked."
TIME = "It depends on how long tasks take."

EXEMPT = {
    "a-thousand-ors": {"-Xss16m": "It needs another JVM, and a plan that takes minutes to build."},
    "aqe-coalescing": {"An idle executor": f"{TIME} Only the default of shuffle tracking is checked."},
    "broadcast-variables": {"every task still unpacks": "It shows only as time."},
    "cache-and-checkpoint": {"hdfs:///": "There is no HDFS. A local folder stands in."},
    "foreach-partition": {"psycopg": "There is no PostgreSQL. SQLite stands in, and Derby for JDBC."},
    "heap-generations": {"G1 Humongous Allocation": "It needs another Spark, on G1. Only the flags are checked."},
    "heap-leak": {"Eclipse MAT": "It is a desktop program. The dump's format and the holders' classes are checked."},
    "jvm-and-yarn": {"yarn logs -applicationId APPLICATION_ID": YARN, "--master yarn": YARN},
    "locality-wait": {"Raise the wait": f"{TIME} It needs several machines too."},
    "reading-event-logs": {"hdfs:///": "There is no HDFS. A local folder stands in."},
    "lost-executor": {
        "shuffle service must also be running": "It needs a cluster's nodes.",
        "met FetchFailed": "It needs a loss in each of four attempts. Only the default is checked.",
    },
    "map-side-join": {
        "refuses to broadcast": "It needs 8 GB. The default is checked, and the refusal at a lower limit."
    },
    "queues": {"--queue short": YARN},
    "reducer-out-of-memory": {"Java heap space": "It would take down the JVM that all checks share."},
    "sessions-with-rdds": {"Spark Connect": "It needs a Connect server and gRPC."},
    "shuffle-buffers": {"several requests going": "Local mode fetches nothing over the network."},
    "sizing-a-cluster": {
        "--master yarn": YARN,
        "yarn.scheduler.maximum-allocation-mb": YARN,
        "Without `--executor-cores`": "It needs a second standalone cluster.",
    },
    "speculation": {"A copy always goes to another host": TIME},
}
