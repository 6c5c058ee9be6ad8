package cosmosgestures.kernel

import scala.collection.JavaConverters._

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.streaming.StreamingQuery

/** Tells a run whether its cell waits for a stream, be the cell in Python or in Scala. */
object StreamWaits {
  private val Waits = Set("awaitTermination", "awaitAnyTermination")

  /** The ids of the threads that wait, between spaces. */
  def threads(): String =
    Thread.getAllStackTraces.asScala
      .collect { case (thread, frames) if frames.exists(isWait) => thread.getId }
      .mkString(" ")

  /** On a slow machine the first micro-batch may outlast the wait, and later cells need it. */
  def isInFirstBatch(spark: SparkSession): Boolean = spark.streams.active.exists(isStarting)

  private[kernel] def isStarting(query: StreamingQuery): Boolean = {
    val status = query.status
    query.lastProgress == null &&
    (status.isTriggerActive || status.message.startsWith("Initializing"))
  }

  private def isWait(frame: StackTraceElement): Boolean =
    Waits(frame.getMethodName) && frame.getClassName.matches("org\\.apache\\.spark\\.sql\\..*")
}
