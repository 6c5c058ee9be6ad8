package cosmosgestures.kernel

import cosmosgestures.CosmosException
import org.apache.commons.lang3.StringUtils
import org.apache.spark.sql.catalyst.expressions.ToPrettyString
import org.apache.spark.sql.functions.{to_json, when}
import org.apache.spark.sql.types._
import org.apache.spark.sql.{Column, Dataset}

/** The first rows of a DataFrame as text, the same for every language. */
object Tables {
  val DefaultRows = 100

  /** Cells share this many characters, so that a lone query plan is whole and a big table small. */
  private val TableCharacters = 100000
  private val LeastCellCharacters = 200

  final case class Header(name: String, `type`: String, numeric: Boolean)
  final case class Table(columns: Seq[Header], rows: Seq[Seq[Option[String]]], more: Boolean)

  def sampleJson(data: Dataset[_], limit: Int): String = Replies.json(sample(data, limit))

  def sample(data: Dataset[_], limit: Int): Table = {
    if (data.isStreaming) {
      throw new CosmosException(
        "A streaming DataFrame has no rows to show until a stream runs on it. Start one with " +
          """.writeStream.format("memory").queryName("latest").start(), """ +
          """then display(spark.table("latest"))."""
      )
    }
    if (limit < 1 || limit == Int.MaxValue) {
      throw new CosmosException(s"display cannot show $limit rows: ask for at least one.")
    }
    // By position, because a join can leave two columns with one name.
    val numbered = data.toDF(data.columns.indices.map(index => s"c$index"): _*)
    val texts = numbered.schema.map(field => asText(numbered(field.name), field.dataType))
    val rows = numbered.select(texts: _*).take(limit + 1)
    val width = LeastCellCharacters.max(TableCharacters / (rows.length * texts.size).max(1))
    Table(
      data.schema.map { field =>
        Header(field.name, field.dataType.simpleString, field.dataType.isInstanceOf[NumericType])
      },
      rows.take(limit).map { row =>
        texts.indices.map(i => Option(row.getString(i)).map(StringUtils.abbreviate(_, "…", width)))
      },
      more = rows.length > limit
    )
  }

  private def asText(column: Column, dataType: DataType): Column = dataType match {
    case _: StructType | _: ArrayType | _: MapType =>
      to_json(column, java.util.Collections.singletonMap("ignoreNullFields", "false"))
    case _ => when(column.isNotNull, new Column(ToPrettyString(column.expr)))
  }
}
