package cosmosgestures.internals

import org.apache.spark.sql.catalyst.catalog.CatalogTable
import org.apache.spark.sql.catalyst.expressions.AttributeReference
import org.apache.spark.sql.execution.datasources.LogicalRelation
import org.apache.spark.sql.sources.BaseRelation

/** A plan's node for a V1 relation. Its fields are taken by name, as versions of Spark add more. */
object Relation {
  def apply(relation: BaseRelation, output: Seq[AttributeReference]): LogicalRelation =
    LogicalRelation(relation).copy(output = output)

  def apply(relation: BaseRelation, table: CatalogTable): LogicalRelation =
    LogicalRelation(relation, table)

  def unapply(
      node: LogicalRelation
  ): Some[(BaseRelation, Seq[AttributeReference], Option[CatalogTable])] =
    Some((node.relation, node.output, node.catalogTable))
}
