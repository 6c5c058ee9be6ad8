package cosmosgestures.cassandra

import java.util.{Collections, WeakHashMap}
import java.util.concurrent.{CompletableFuture, CompletionStage, TimeUnit}

import scala.annotation.tailrec
import scala.util.{Failure, Random, Success, Try}

import com.datastax.oss.driver.api.core.NoNodeAvailableException
import com.datastax.oss.driver.api.core.servererrors.OverloadedException
import org.apache.spark.TaskContext

import cosmosgestures.CosmosException

/** Sends a refused request again after ever longer waits.
  *
  * @param limit
  *   how often, or -1 for no limit
  */
private final class Retries(limit: Int, task: Option[TaskContext]) {
  import Retries._

  def blocking[T](send: () => T): T = {
    @tailrec def attempt(retries: Int): T = unlessStopped(send) match {
      case Success(reply) => reply
      case Failure(error) =>
        Thread.sleep(waitAfter(error, retries).get)
        attempt(retries + 1)
    }
    attempt(0)
  }

  /** The result fails with the bare error, which the connector tells apart by its class. */
  def async[T](send: () => CompletionStage[T], finish: T => T): CompletionStage[T] = {
    val result = new CompletableFuture[T]
    def attempt(retries: Int): Unit = unlessStopped(send)
      .fold(CompletableFuture.failedFuture[T], identity)
      .whenComplete { (reply: T, error: Throwable) =>
        if (error == null) result.complete(finish(reply))
        else
          waitAfter(error, retries).fold(
            result.completeExceptionally,
            CompletableFuture
              .delayedExecutor(_, TimeUnit.MILLISECONDS)
              .execute(() => attempt(retries + 1))
          )
      }
    attempt(0)
    result
  }

  /** The connector goes on through a task's rows after a failure, and after an interrupt. */
  private def unlessStopped[T](send: () => T): Try[T] = Try {
    for (running <- task) {
      if (running.isInterrupted()) throw new CosmosException("The job was cancelled.")
      Option(givenUp.get(running)).foreach(throw _)
    }
    send()
  }

  /** The milliseconds before the next try, or the failure to end with. */
  private def waitAfter(error: Throwable, retries: Int): Try[Long] = Try {
    val advice = error match {
      case _: OverloadedException =>
        "The job is short of RU. Raise the table's RU/s, or slow the job with the planner's settings."
      case _: NoNodeAvailableException => "The account cannot be reached."
      case _                           => throw error
    }
    if (retries == limit) {
      val failure = new CosmosException(
        s"A request was refused ${retries + 1} times in a row, which uses up " +
          s"spark.cassandra.query.retry.count. $advice Earlier writes have been applied."
      )
      task.foreach(givenUp.put(_, failure))
      throw failure
    }
    val asked = RetryAfter.findFirstMatchIn(error.toString).fold(0.0)(_.group(1).toDouble)
    // With jitter, so that tasks do not come back together.
    val growing = FirstWaitMs * math.pow(2, retries) * (1 + Random.nextDouble() / 4)
    growing.max(asked).min(LongestWaitMs).toLong
  }
}

private object Retries {
  private val FirstWaitMs = 20.0
  private val LongestWaitMs = 5000.0
  private val RetryAfter = """RetryAfterMs=(\d+)""".r
  private val givenUp = Collections.synchronizedMap(new WeakHashMap[TaskContext, CosmosException])
}
