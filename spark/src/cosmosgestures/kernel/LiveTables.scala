package cosmosgestures.kernel

import java.util.concurrent.atomic.AtomicReference

import org.apache.spark.sql.streaming.{StreamingQuery, Trigger}
import org.apache.spark.sql.{AnalysisException, DataFrame, Dataset, Row, SparkSession}

import scala.collection.concurrent.TrieMap
import scala.concurrent.duration._

import cosmosgestures.CosmosException

/** `display` of a stream: a query that keeps only as many rows as its table shows. */
object LiveTables {
  private val FirstBatchPatience = 30.seconds
  private val FirstRowPatience = 3.seconds

  /** Marks the column that has a watermark, and a window over it. */
  private val WatermarkKey = "spark.watermarkDelayMs"

  private val sinks = TrieMap.empty[String, Sink]

  /** Start the query, and give it a while to find rows or fail. The kernel's watcher shows it. */
  def start(data: Dataset[_], summary: Boolean, limit: Int): Unit = {
    if (summary) {
      throw new CosmosException("A stream has no summary. Aggregate it with agg, and display that.")
    }
    if (!SparkSession.getDefaultSession.contains(data.sparkSession)) {
      throw new CosmosException("display follows only streams of `spark`, not of another session.")
    }
    // Complete mode would keep every window for ever, where update mode lets old ones go.
    val hasWatermark = data.schema.exists(_.metadata.contains(WatermarkKey))
    val modes =
      if (hasWatermark) List("update", "append", "complete")
      else List("append", "complete", "update")
    val (query, sink) = startInAny(modes, data.toDF(), limit)
    sinks(query.runId.toString) = sink

    val firstBatch = FirstBatchPatience.fromNow
    while (query.isActive && StreamWaits.isStarting(query) && firstBatch.hasTimeLeft()) pause()
    val firstRow = FirstRowPatience.fromNow
    while (query.isActive && sink.isEmpty && firstRow.hasTimeLeft()) pause()
    query.exception.foreach(throw _)
  }

  /** A run's table if it has changed since the last call, or else null. */
  def takeJson(runId: String): String =
    sinks.get(runId).map(_.unsent.getAndSet(null)).orNull

  def forget(runId: String): Unit = sinks -= runId

  private def pause(): Unit = Thread.sleep(50)

  /** Only `start` tells which output modes a plan allows. */
  private def startInAny(
      modes: List[String],
      data: DataFrame,
      limit: Int
  ): (StreamingQuery, Sink) = {
    val sink = new Sink(data, limit, isWhole = modes.head == "complete")
    val add: (DataFrame, Long) => Unit = (batch, _) => sink.add(batch)
    val writer = data.writeStream.trigger(Trigger.ProcessingTime(1000L)).foreachBatch(add)
    try writer.outputMode(modes.head).start() -> sink
    catch {
      case refusal: AnalysisException if modes.tail.nonEmpty =>
        try startInAny(modes.tail, data, limit)
        catch { case _: AnalysisException => throw refusal }
    }
  }

  /** @param isWhole Whether each batch is the whole result, in place of further rows. */
  private final class Sink(data: DataFrame, limit: Int, isWhole: Boolean) {
    @volatile private var rows = Vector.empty[Row]
    val unsent = new AtomicReference(json)

    def isEmpty: Boolean = rows.isEmpty

    def add(batch: DataFrame): Unit = {
      // One more than is shown tells that there are more.
      val ends = endsOf(batch, limit + 1, isWhole)
      // Partitions have no order in time among them, so they take turns.
      val arrived =
        if (isWhole) ends.flatten else ends.flatMap(_.zipWithIndex).sortBy(_._2).map(_._1)
      if (isWhole || arrived.nonEmpty) {
        rows = (if (isWhole) arrived else arrived ++ rows).take(limit + 1)
        unsent.set(json)
      }
    }

    private def json: String = {
      val kept = data.sparkSession.createDataFrame(java.util.Arrays.asList(rows: _*), data.schema)
      Replies.json(Map("table" -> Tables.sample(kept, limit), "latest" -> !isWhole))
    }
  }

  /** Each partition's first rows, or its last in reverse. State is saved only if all are read. */
  private def endsOf(batch: DataFrame, count: Int, first: Boolean): Vector[Vector[Row]] =
    batch.rdd
      .mapPartitions { rows =>
        val kept = rows.foldLeft(Vector.empty[Row]) { (kept, row) =>
          if (first) (kept :+ row).take(count) else (row +: kept).take(count)
        }
        Iterator(kept.toArray)
      }
      .collect()
      .map(_.toVector)
      .toVector
}
