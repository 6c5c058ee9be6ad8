package cosmosgestures

/** A failure whose message is written for the user. PySpark shows this type without a trace. */
class CosmosException(message: String) extends IllegalArgumentException(message) {
  override def fillInStackTrace(): Throwable = this
}

object CosmosException {

  /** Run a job, and fail with our own message rather than Spark's account of the failed task. */
  def unwrapping[T](job: => T): T =
    try job
    catch {
      case failure: Exception =>
        val causes = Iterator.iterate[Throwable](failure)(_.getCause).takeWhile(_ != null)
        throw causes.collectFirst { case ours: CosmosException => ours }.getOrElse(failure)
    }
}
