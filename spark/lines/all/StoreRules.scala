package cosmosgestures.internals

import scala.collection.mutable

import org.apache.spark.sql.catalyst.plans.logical.{InsertIntoStatement, LogicalPlan}
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.execution.datasources.HadoopFsRelation
import org.apache.spark.sql.types.StructType

import cosmosgestures.CosmosException
import cosmosgestures.store.StoreRelation

/** Gives each query on a table the newest version, and refuses what a store cannot do. */
object ResolveStores extends Rule[LogicalPlan] {
  override def apply(plan: LogicalPlan): LogicalPlan = {
    val newest = mutable.Map.empty[Any, StoreRelation]
    // Not resolveOperators, which skips the node that Spark has cached for a table.
    plan.transformUp {
      case insert: InsertIntoStatement if insert.table.exists(isStore) =>
        throw StoreRelation.writeRefusal
      case Relation(cached: StoreRelation, _, Some(table)) if !cached.isOfQuery =>
        Relation(newest.getOrElseUpdate(table.identifier, cached.newest), table)
      case Relation(store: StoreRelation, _, None) if store.declared.nonEmpty =>
        throw new CosmosException(
          "cosmos.olap takes no schema: the store has its own. Select and cast its columns instead."
        )
    }
  }

  private def isStore(plan: LogicalPlan) = plan match {
    case Relation(_: StoreRelation, _, _) => true
    case _                                => false
  }
}

/** Reads a store with Spark's own Parquet scan. */
object ScanStores extends Rule[LogicalPlan] {
  override def apply(plan: LogicalPlan): LogicalPlan = plan.transformUp {
    case Relation(store: StoreRelation, output, _) =>
      val files = StoreFiles(store.snapshot)
      // Otherwise Spark refuses a time before 1900 in a file that it did not write.
      val options = Map("datetimeRebaseMode" -> "CORRECTED")
      val parquet =
        HadoopFsRelation(files, new StructType(), store.schema, None, new StoreParquet, options)(
          store.sqlContext.sparkSession
        )
      Relation(parquet, output)
  }
}
