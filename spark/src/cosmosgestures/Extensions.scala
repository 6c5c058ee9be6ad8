package cosmosgestures

import org.apache.spark.sql.SparkSessionExtensions

import cosmosgestures.internals._

/** What `spark.sql.extensions` adds to a session. */
class Extensions extends (SparkSessionExtensions => Unit) {
  override def apply(extensions: SparkSessionExtensions): Unit = {
    extensions.injectResolutionRule(_ => ResolveContainerTables)
    extensions.injectResolutionRule(_ => InsertByName)
    extensions.injectResolutionRule(_ => ResolveStores)
    extensions.injectOptimizerRule(_ => ScanStores)
    extensions.injectOptimizerRule(_ => ScanLinkedCollections)
    extensions.injectCheckRule(_ => CheckStreamColumns)
  }
}
