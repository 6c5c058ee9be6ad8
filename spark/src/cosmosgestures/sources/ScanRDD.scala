package cosmosgestures.sources

import org.apache.spark.{InterruptibleIterator, Partition, SparkContext, TaskContext}
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.types.StructType

import cosmosgestures.service.{FormatClient, Json}

/** The columns that a read needs, and the filters that it may apply early.
  *
  * @param whole
  *   all the DataFrame's columns, if the user should hear of a property that has none
  */
final case class Scan(
    schema: StructType,
    whole: Option[StructType],
    pruned: Boolean = false,
    filters: Seq[Map[String, Any]] = Nil
)

/** Reads with one task per feed range.
  *
  * @param offsets
  *   where a micro-batch starts, unless it is the first, and where it ends
  * @param ends
  *   where a batch read of the change feed keeps its first and last offset
  */
final class ScanRDD(
    context: SparkContext,
    service: FormatClient,
    scan: Scan,
    offsets: Option[(Option[String], String)],
    @transient private val ends: Option[TextFolder] = None
) extends RDD[InternalRow](context, Nil) {

  override protected def getPartitions: Array[Partition] = {
    val reply = service.call(
      "plan",
      "from" -> offsets.flatMap(_._1).map(Json.parse),
      "to" -> offsets.map(_._2).map(Json.parse),
      "files" -> ends.map { folder =>
        Seq("startOffset", "latestOffset")
          .flatMap(end => folder.read(s"$end/0").map(end -> _))
          .toMap
      }
    )
    for (folder <- ends; text <- Option(reply.get("latestOffset"))) {
      folder.create("latestOffset/0", text.asText)
    }
    val cursors = Json.elements(reply.get("cursors"))
    Array.tabulate[Partition](cursors.length)(at => ScanRDD.Slice(at, cursors(at).toString))
  }

  override def compute(part: Partition, task: TaskContext): Iterator[InternalRow] = {
    val pages = new Pages(service, scan, Json.parse(part.asInstanceOf[ScanRDD.Slice].cursor))
    task.addTaskCompletionListener[Unit](_ => pages.close())
    new InterruptibleIterator(task, pages).flatten
  }
}

private object ScanRDD {
  final case class Slice(index: Int, cursor: String) extends Partition
}
