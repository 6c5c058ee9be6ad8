package cosmosgestures.internals

import org.apache.spark.sql.{Row, SparkSession}
import org.apache.spark.sql.catalyst.expressions.Alias
import org.apache.spark.sql.catalyst.plans.logical.{InsertIntoStatement, LogicalPlan, Project}
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.catalyst.streaming.WriteToStream
import org.apache.spark.sql.execution.command.LeafRunnableCommand
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation

import cosmosgestures.sources.{ContainerRelation, ContainerSink, ContainerTable}

/** Swaps the catalog's tables for the format's own relation, which then reads and writes them. */
object ResolveContainerTables extends Rule[LogicalPlan] {
  override def apply(plan: LogicalPlan): LogicalPlan = plan.resolveOperatorsUp {
    case Swapped(_, relation) => relation
    case insert: InsertIntoStatement =>
      Swapped.unapply(insert.table).fold(insert) { case (table, relation) =>
        table.refuseIfView()
        insert.copy(table = relation)
      }
  }

  private object Swapped {
    def unapply(plan: LogicalPlan): Option[(ContainerTable, LogicalPlan)] = plan match {
      case node: DataSourceV2Relation =>
        Some(node.table).collect { case table: ContainerTable =>
          table -> Relation(table.relation, node.output)
        }
      case _ => None
    }
  }
}

/** Lets `INSERT INTO` store the columns that it names. A container has no fixed columns, so matching
  * them by position against a sample would put values under the wrong names.
  */
object InsertByName extends Rule[LogicalPlan] {
  private val ItemColumns = Set("id", "_rawBody", "_origin_rawBody")

  override def apply(plan: LogicalPlan): LogicalPlan = plan.resolveOperators {
    case insert: InsertIntoStatement if insert.query.resolved && insert.partitionSpec.isEmpty =>
      (insert.table, named(insert)) match {
        case (table @ Relation(_: ContainerRelation, _, _), Some(query)) =>
          InsertIntoContainer(table, query, insert.overwrite)
        case _ => insert
      }
  }

  private def named(insert: InsertIntoStatement): Option[LogicalPlan] = {
    val (names, query) = (insert.userSpecifiedCols, insert.query)
    if (names.isEmpty) {
      Some(query).filter(_.output.exists(column => ItemColumns(column.name)))
    } else if (names.length == query.output.length) {
      Some(Project(query.output.zip(names).map { case (from, to) => Alias(from, to)() }, query))
    } else None
  }
}

final case class InsertIntoContainer(table: LogicalPlan, query: LogicalPlan, overwrite: Boolean)
    extends LeafRunnableCommand {

  override def innerChildren: Seq[LogicalPlan] = Seq(query)

  override def run(spark: SparkSession): Seq[Row] = {
    val Relation(container: ContainerRelation, _, _) = table
    container.insert(Internals.frame(spark, query), overwrite)
    Internals.recache(spark, table)
    Nil
  }
}

/** Makes `start()` fail on a wrong option or column, and not the first micro-batch later. */
object CheckStreamColumns extends (LogicalPlan => Unit) {
  override def apply(plan: LogicalPlan): Unit = plan match {
    case stream: WriteToStream =>
      Some(stream.sink).collect { case sink: ContainerSink =>
        sink.prepare(stream.inputQuery.schema)
      }
    case _ =>
  }
}
