package cosmosgestures

/** What the driver waits for outside any job, for a kernel's progress bar. */
object Waiting {

  /** The rows that a store's first copy has, and about how many it will have. */
  @volatile var rows: Option[(Long, Long)] = None
}
