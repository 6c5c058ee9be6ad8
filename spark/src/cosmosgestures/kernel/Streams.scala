package cosmosgestures.kernel

import java.time.Instant
import java.util.UUID

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.streaming.StreamingQueryListener._
import org.apache.spark.sql.streaming.{StreamingQuery, StreamingQueryListener}

import scala.collection.mutable

import cosmosgestures.internals.Internals

/** Every stream of the session, whichever language started it and however short it was. */
final class Streams(spark: SparkSession) extends StreamingQueryListener {
  import Streams._

  private val streams = mutable.LinkedHashMap.empty[UUID, Followed]

  spark.streams.addListener(this)

  // Spark calls this one before `start()` returns.
  override def onQueryStarted(event: QueryStartedEvent): Unit =
    Option(spark.streams.get(event.id)).foreach { query =>
      synchronized(streams(event.runId) = new Followed(query))
    }

  override def onQueryProgress(event: QueryProgressEvent): Unit = synchronized {
    val progress = event.progress
    streams.get(progress.runId).foreach { stream =>
      val start = Instant.parse(progress.timestamp).toEpochMilli
      stream.add(Batch(start, start + progress.batchDuration, progress.numInputRows))
    }
  }

  override def onQueryTerminated(event: QueryTerminatedEvent): Unit =
    synchronized(streams.get(event.runId).foreach(_.ended = true))

  /** The status of each stream, also of those that have ended until they are forgotten. */
  def statusJson: String =
    Replies.json(synchronized(streams.values.map(_.status(System.currentTimeMillis)).toList))

  def forget(runId: String): Unit = synchronized(streams -= UUID.fromString(runId))

  /** Returns at once, though a stream may take a while to stop. */
  def stop(runId: String): Unit =
    synchronized(streams.get(UUID.fromString(runId))).foreach(_.stopping)
}

private object Streams {
  private val RateWindowMillis = 5000
  private val OurPrefix = "cosmos:"

  final case class Batch(start: Long, end: Long, rows: Long)

  final case class Status(
      id: String,
      label: String,
      state: String,
      rows: Long,
      rowsPerSecond: Double,
      error: Option[String]
  )

  final class Followed(query: StreamingQuery) {
    var ended = false
    private var rows = 0L
    private var recent = Vector.empty[Batch]

    lazy val stopping: Unit = new Thread(() => query.stop(), "cosmos-gestures-stop").start()

    def add(batch: Batch): Unit = {
      rows += batch.rows
      recent :+= batch
    }

    def status(now: Long): Status = {
      recent = recent.filter(_.end > now - RateWindowMillis)
      val failure = query.exception.filter(_ => ended).map(Failures.describe)
      val state = if (!ended) "running" else if (failure.isEmpty) "stopped" else "failed"
      val error = failure.map(cause => if (cause.message.isEmpty) cause.name else cause.message)
      Status(query.runId.toString, label, state, rows, if (ended) 0 else rate(now), error)
    }

    private def rate(now: Long): Double = recent.headOption.fold(0.0) { first =>
      (recent.map(_.rows).sum * 10000.0 / (now - first.start).max(1000)).round / 10.0
    }

    private def label: String = Option(query.name).getOrElse {
      val (sources, sink) = Internals.endsOf(query)
      val known = Option(query.lastProgress).map(_.sources.toSeq.map(_.description))
      val names = known.getOrElse(sources).map(shorten).distinct.mkString(", ")
      s"$names → ${shorten(sink)}"
    }

    /** Spark describes its own sources and sinks by a class and its details. */
    private def shorten(description: String): String =
      if (description.startsWith(OurPrefix)) description.stripPrefix(OurPrefix)
      else description.trim.takeWhile(!"[(@$ ".contains(_)).replaceFirst("^org\\..*\\.", "")
  }
}
