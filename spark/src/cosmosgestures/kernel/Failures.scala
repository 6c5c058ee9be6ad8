package cosmosgestures.kernel

import cosmosgestures.CosmosException
import org.apache.commons.lang3.exception.ExceptionUtils
import org.apache.spark.SparkException
import org.apache.spark.sql.streaming.StreamingQueryException

import scala.collection.JavaConverters._

/** What to tell the user about an exception, in place of its stack trace. */
object Failures {
  final case class Failure(name: String, message: String)

  /** The message of our own exception among the causes, or null (for Python) if there is none. */
  def cosmosMessage(error: Throwable): String =
    causes(error).collectFirst { case ours: CosmosException => ours.getMessage }.orNull

  def describe(error: Throwable): Failure =
    Option(cosmosMessage(error)).map(Failure("CosmosError", _)).getOrElse {
      val cause = causes(error).find(!isWrapper(_)).getOrElse(error)
      Failure(cause.getClass.getSimpleName, withoutFrames(Option(cause.getMessage).getOrElse("")))
    }

  private def causes(error: Throwable): Seq[Throwable] =
    ExceptionUtils.getThrowableList(error).asScala

  /** Whether the exception says only that a job or a stream failed, and its cause says why. */
  private def isWrapper(error: Throwable): Boolean = error.getCause != null && (
    error.getClass == classOf[SparkException] || error.isInstanceOf[StreamingQueryException]
  )

  private def withoutFrames(message: String): String =
    message.replaceAll("(?m)^\t(at |\\.\\.\\. \\d+ more).*\\R?", "").trim
}
