"""The claims about Scala. Its compiler is slow to start, so they are one program, around the one Scala snippet."""

from functools import cache

from . import application
from .jvm import run_scala
from .section import Section

PROGRAM = """
import org.apache.spark._
import org.apache.spark.rdd.RDD
import org.apache.spark.serializer._

case class PageView(user: Long, page: Int)
class Forgotten extends Serializable
class Connection { val limit = 3 }

SNIPPET

def failure(work: => Any): String = scala.util.Try(work).failed.map(e => s"$e ${e.getCause}").getOrElse("")
def handle(rdd: RDD[_]): String =
  rdd.dependencies.head.asInstanceOf[ShuffleDependency[_, _, _]].shuffleHandle.getClass.getSimpleName

val found = new java.util.HashMap[String, Any]
val kryo = new KryoSerializer(conf).setDefaultClassLoader(classOf[PageView].getClassLoader).newInstance()
found.put("serializer", conf.get("spark.serializer"))
found.put("Kryo bytes", kryo.serialize(PageView(1, 2)).remaining)
found.put("Java bytes", new JavaSerializer(conf).newInstance().serialize(PageView(1, 2)).remaining)
found.put("forgotten class", failure(kryo.serialize(new Forgotten)))

val sc = SparkContext.getOrCreate()
val pairs = sc.parallelize(Seq("a" -> 1), 1)
found.put("reduceByKey", handle(pairs.reduceByKey(_ + _, 4)))
found.put("groupByKey, few reducers", handle(pairs.groupByKey(200)))
found.put("groupByKey, primitives", handle(pairs.groupByKey(201)))
found.put("groupByKey, objects", handle(sc.parallelize(Seq("a" -> List(1)), 1).groupByKey(201)))

val connection = new Connection
val limit = connection.limit
found.put("field in a closure", failure(pairs.filter(_._2 < connection.limit)))
found.put("copy in a closure", failure(pairs.filter(_._2 < limit)))
found
"""


@cache
def run_around(snippet: str) -> dict[str, str | int]:
    application.start({})
    return dict(run_scala(PROGRAM.replace("SNIPPET", snippet)))


def scala_run() -> dict[str, str | int]:
    return run_around(Section("serialization").take("scala"))
