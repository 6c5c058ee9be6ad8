package cosmosgestures.internals

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.Row
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.sources.{BaseRelation, CatalystScan}
import org.apache.spark.sql.types._

/** Like `PrunedFilteredScan`, which is told no filter on a nested field. */
trait FilteredScan extends BaseRelation with CatalystScan {

  /** Spark checks every filter again itself. */
  def scan(columns: Seq[String], filters: Seq[Map[String, Any]]): RDD[InternalRow]

  final override def needConversion: Boolean = false

  final override def buildScan(columns: Seq[Attribute], filters: Seq[Expression]): RDD[Row] =
    scan(columns.map(_.name), filters.toList.map(Filters.describe)).asInstanceOf[RDD[Row]]
}

/** Spark's filters as data. The service decides which of them a query can take. */
private object Filters {
  def describe(filter: Expression): Map[String, Any] = filter match {
    case And(left, right)  => join("and", left, right)
    case Or(left, right)   => join("or", left, right)
    case Not(child)        => join("not", child)
    case IsNull(column)    => test("null", column)
    case IsNotNull(column) => describe(Not(IsNull(column)))
    case In(column, list)  => test("in", column, list: _*)
    case InSet(column, values) =>
      test("in", column, values.toSeq.map(Literal(_, column.dataType)): _*)
    case EqualTo(column, value)            => test("in", column, value)
    case LessThan(column, value)           => test("<", column, value)
    case LessThanOrEqual(column, value)    => test("<=", column, value)
    case GreaterThan(column, value)        => test(">", column, value)
    case GreaterThanOrEqual(column, value) => test(">=", column, value)
    case StartsWith(column, value)         => test("starts", column, value)
    case EndsWith(column, value)           => test("ends", column, value)
    case Contains(column, value)           => test("contains", column, value)
    case flag                              => test("in", flag, Literal(true))
  }

  private def join(op: String, children: Expression*) =
    Map("op" -> op, "children" -> children.toList.map(describe))

  private def test(op: String, column: Expression, literals: Expression*): Map[String, Any] = {
    val values = literals.toList.flatMap(plainValue)
    pathOf(column).filter(_ => values.length == literals.length) match {
      case Some(path) => Map("op" -> op, "path" -> path, "values" -> values)
      case None       => Map("op" -> "unknown")
    }
  }

  private def pathOf(column: Expression): Option[List[String]] = column match {
    case attribute: Attribute => Some(List(attribute.name))
    case field: GetStructField =>
      pathOf(field.child).map(_ :+ field.childSchema(field.ordinal).name)
    case _ => None
  }

  private def plainValue(literal: Expression): Option[Any] = literal match {
    case Literal(null, _)                    => None
    case Literal(text, StringType)           => Some(text.toString)
    case Literal(number: Double, DoubleType) => Some(number).filter(java.lang.Double.isFinite)
    case Literal(value, BooleanType | ByteType | ShortType | IntegerType | LongType) => Some(value)
    case _                                                                           => None
  }
}
