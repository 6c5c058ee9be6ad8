package cosmosgestures.internals

import org.apache.spark.sql.catalyst.expressions.Alias
import org.apache.spark.sql.catalyst.plans.logical.{LogicalPlan, Project}
import org.apache.spark.sql.catalyst.rules.Rule

import cosmosgestures.connectors.LinkedCollection

/** Reads with the connector's own relation, so that filters and columns are pushed down. */
object ScanLinkedCollections extends Rule[LogicalPlan] {
  override def apply(plan: LogicalPlan): LogicalPlan = plan.transformUp {
    case Relation(collection: LinkedCollection, output, _) =>
      val scan = collection.load(Some(collection.schema)).queryExecution.analyzed
      val columns = scan.output.zip(output).map { case (read, wanted) =>
        Alias(read, wanted.name)(wanted.exprId, wanted.qualifier)
      }
      Project(columns, scan)
  }
}
