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

/** Reads with one task per feed range, or per few where each core would wait for many in turn.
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
    val each = (cursors.length / sparkContext.defaultParallelism).max(1).min(ScanRDD.MostRanges)
    val tasks = cursors.map(_.toString).grouped(each).zipWithIndex
    tasks.map { case (own, index) => ScanRDD.Slice(index, own): Partition }.toArray
  }

  override def compute(part: Partition, task: TaskContext): Iterator[InternalRow] = {
    val pages = new Pages(service, scan, part.asInstanceOf[ScanRDD.Slice].cursors.map(Json.parse))
    task.addTaskCompletionListener[Unit](_ => pages.close())
    new InterruptibleIterator(task, pages).flatten
  }
}

private object ScanRDD {

  /** A task holds a page of each, so this bounds its memory. */
  val MostRanges = 4

  final case class Slice(index: Int, cursors: Seq[String]) extends Partition
}
