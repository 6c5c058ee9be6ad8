package cosmosgestures.kernel

import org.apache.spark.scheduler.{SparkListener, SparkListenerJobEnd, SparkListenerJobStart}
import org.apache.spark.sql.SparkSession

import scala.collection.concurrent.TrieMap

import cosmosgestures.Waiting

/** The jobs that cells wait for. Those of streams are left out: an interrupt must not end them. */
final class Jobs(spark: SparkSession) extends SparkListener {
  private val context = spark.sparkContext
  private val running = TrieMap.empty[Int, SparkListenerJobStart]
  @volatile private var interruptedAt = 0L

  context.addSparkListener(this)

  override def onJobStart(job: SparkListenerJobStart): Unit =
    if (!Option(job.properties).exists(_.containsKey("sql.streaming.queryId"))) {
      running(job.jobId) = job
      // Events come late, so this job may be older than the last interrupt.
      if (job.time <= interruptedAt) cancel(job.jobId)
    }

  override def onJobEnd(job: SparkListenerJobEnd): Unit = running -= job.jobId

  /** How many tasks of the running jobs, or rows of an awaited store, are done out of how many. */
  def progressJson: String = {
    val stages = running.values.flatMap(_.stageIds).toSet.toSeq
    val known = stages.flatMap(context.statusTracker.getStageInfo(_))
    val tasks = (known.map(_.numCompletedTasks).sum.toLong, known.map(_.numTasks).sum.toLong)
    val (unit, (done, total)) = Waiting.rows.map("rows copied" -> _).getOrElse("tasks" -> tasks)
    Replies.json(Map("done" -> done, "total" -> total.max(done), "unit" -> unit))
  }

  /** Prepare the thread that serves the caller's Python thread, and return it. */
  def enter(): Thread = {
    SparkSession.setActiveSession(spark)
    context.setLocalProperty("spark.job.interruptOnCancel", "true")
    Thread.currentThread
  }

  /** Python drops its connection when it is interrupted in a call, and is then served by another. */
  def isAbandoned(caller: Thread): Boolean = caller ne Thread.currentThread

  /** Cancel the jobs, and free `caller` if it is still in a call that nobody waits for. */
  def interrupt(caller: Thread): Unit = {
    if (isAbandoned(caller)) {
      Thread.currentThread.setContextClassLoader(caller.getContextClassLoader)
      caller.interrupt()
      caller.join(1000)
    }
    interruptedAt = System.currentTimeMillis
    running.keys.foreach(cancel)
  }

  private def cancel(job: Int): Unit = context.cancelJob(job, "because the cell was interrupted")
}
