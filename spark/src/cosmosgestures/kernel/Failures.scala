package cosmosgestures.kernel

import java.util.concurrent.ExecutionException

import cosmosgestures.CosmosException
import cosmosgestures.lake.Lake
import org.apache.commons.lang3.exception.ExceptionUtils
import org.apache.spark.SparkException
import org.apache.spark.sql.AnalysisException
import org.apache.spark.sql.streaming.StreamingQueryException

import scala.collection.JavaConverters._

/** Shown as it is, under the name that Python has for it. */
final class RelayedException(val kind: String, message: String) extends RuntimeException(message)

/** What to tell the user about an exception, in place of its stack trace. */
object Failures {
  final case class Failure(name: String, message: String, trace: String = "")

  /** The message of our own exception among the causes, or null (for Python) if there is none. */
  def cosmosMessage(error: Throwable): String =
    causes(error).collectFirst { case ours: CosmosException => ours.getMessage }.orNull

  def describe(error: Throwable): Failure =
    Option(cosmosMessage(error)).map(Failure("CosmosError", _)).getOrElse {
      causes(error).find(!isWrapper(_)).getOrElse(error) match {
        case relayed: RelayedException => Failure(relayed.kind, relayed.getMessage)
        case cause =>
          val message = Lake.explained(withoutFrames(messageOf(cause)))
          Failure(cause.getClass.getSimpleName, message, ExceptionUtils.getStackTrace(error))
      }
    }

  private def messageOf(error: Throwable): String = error match {
    // Its whole message ends with the query's plan.
    case analysis: AnalysisException => analysis.getSimpleMessage
    case _                           => Option(error.getMessage).getOrElse("")
  }

  private def causes(error: Throwable): Seq[Throwable] =
    ExceptionUtils.getThrowableList(error).asScala.toList

  /** Whether the exception says only that a job or a stream failed, and its cause says why. */
  private def isWrapper(error: Throwable): Boolean = error.getCause != null && (
    error.getClass == classOf[SparkException] || error.isInstanceOf[StreamingQueryException] ||
      error.isInstanceOf[ExecutionException]
  )

  private def withoutFrames(message: String): String =
    message.replaceAll("(?m)^\t(at |\\.\\.\\. \\d+ more).*\\R?", "").trim
}
