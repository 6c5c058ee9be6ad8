package cosmosgestures.sources

import scala.concurrent.duration._

import com.fasterxml.jackson.databind.JsonNode
import org.apache.hadoop.fs.Path
import org.apache.spark.sql.{DataFrame, SparkSession}
import org.apache.spark.sql.connector.read.streaming
import org.apache.spark.sql.connector.read.streaming.{ReadLimit, SupportsTriggerAvailableNow}
import org.apache.spark.sql.types.StructType

import cosmosgestures.{HadoopSettings, WorkspaceCheckpoints}
import cosmosgestures.internals.{Internals, Offset, Source}
import cosmosgestures.service.{FormatClient, Json}

/** What `load()` learns of a stream: its columns, and where it starts without a checkpoint. */
final case class ChangeFeed(
    service: FormatClient,
    container: String,
    schema: StructType,
    isInferred: Boolean,
    origin: JsonNode
)

object ChangeFeed {
  def apply(spark: SparkSession, service: FormatClient, schema: Option[StructType]): ChangeFeed = {
    val reply = service.call("describe", "schema" -> schema.map(Json.fromSchema))
    for (folder <- Option(reply.get("checkpointLocation"))) {
      WorkspaceCheckpoints.create(new Path(folder.asText), HadoopSettings.of(spark))
    }
    val columns = schema.getOrElse(Json.toSchema(reply.get("schema")))
    ChangeFeed(service, reply.get("container").asText, columns, schema.isEmpty, reply.get("origin"))
  }
}

/** A change feed as a stream. An offset is the service's JSON, which Spark keeps as it is. */
final class ChangeFeedSource(spark: SparkSession, feed: ChangeFeed)
    extends Source
    with SupportsTriggerAvailableNow {
  import ChangeFeedSource._

  private var bound: Option[JsonNode] = None
  private var nextPoll = Deadline.now

  override def schema: StructType = feed.schema

  override def prepareForTriggerAvailableNow(): Unit = bound = Some(advance(None, limited = false))

  // The service knows the real limit. This only tells a usual trigger from Trigger.Once.
  override def getDefaultReadLimit: ReadLimit = ReadLimit.maxRows(Long.MaxValue)

  override def latestOffset(start: streaming.Offset, limit: ReadLimit): streaming.Offset = {
    Thread.sleep(nextPoll.timeLeft.toMillis.max(0))
    val from = Option(start).map(offset => Json.parse(offset.json))
    val to = advance(from, limited = limit != ReadLimit.allAvailable())
    if (from.contains(to)) {
      nextPoll = IdlePause.fromNow
      start
    } else new FeedOffset(to.toString)
  }

  override def getBatch(start: Option[Offset], end: Offset): DataFrame = {
    val offsets = Some(start.map(_.json) -> end.json)
    val scan = Scan(schema, whole = Some(schema).filter(_ => feed.isInferred))
    val rows = new ScanRDD(spark.sparkContext, feed.service, scan, offsets)
    Internals.microBatch(spark, rows, schema)
  }

  override def getOffset: Option[Offset] =
    throw new UnsupportedOperationException("Spark calls latestOffset on this source.")

  override def stop(): Unit = ()

  override def toString: String = s"cosmos:${feed.container}"

  private def advance(from: Option[JsonNode], limited: Boolean): JsonNode =
    feed.service
      .call(
        "advance",
        "origin" -> feed.origin,
        "from" -> from,
        "bound" -> bound,
        "limited" -> limited
      )
      .get("offset")
}

private object ChangeFeedSource {

  /** Spark would ask an idle source every 10 ms, and each answer costs RU. */
  val IdlePause: FiniteDuration = 500.millis

  final class FeedOffset(override val json: String) extends Offset
}
