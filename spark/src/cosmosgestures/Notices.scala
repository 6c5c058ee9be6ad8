package cosmosgestures

import scala.collection.mutable

/** The driver's warnings for the user. They go to standard error unless a kernel collects them. */
object Notices {
  private var queue: Option[mutable.Buffer[String]] = None

  def warn(message: String): Unit = synchronized {
    queue match {
      case Some(waiting) => waiting += message
      case None          => System.err.println(s"Warning: $message")
    }
  }

  /** Keep warnings for `drain` from now on. */
  def collect(): Unit = synchronized {
    queue = queue.orElse(Some(mutable.Buffer.empty))
  }

  def drain(): Array[String] = synchronized {
    val waiting = queue.toArray.flatten.distinct
    queue.foreach(_.clear())
    waiting
  }
}
