package cosmosgestures.kernel

import cosmosgestures.CosmosException
import org.apache.commons.lang3.StringUtils
import org.apache.spark.sql.functions.to_json
import org.apache.spark.sql.types._
import org.apache.spark.sql.{Column, Dataset}

/** The first rows of a DataFrame as text, the same for every language. */
object Tables {
  val DefaultRows = 100

  /** Cells share this many characters, so that a lone query plan is whole and a big table small. */
  private val TableCharacters = 100000
  private val LeastCellCharacters = 200

  /** JSON that is cut cannot be unfolded, so nested values get more room. */
  private val LeastNestedCharacters = 2000

  final case class Header(name: String, `type`: String, numeric: Boolean)
  final case class Table(columns: Seq[Header], rows: Seq[Seq[Option[String]]], more: Boolean)

  def sampleJson(data: Dataset[_], limit: Int): String = Replies.json(sample(data, limit))

  def sample(data: Dataset[_], limit: Int): Table = {
    if (limit < 1 || limit == Int.MaxValue) {
      throw new CosmosException(s"display cannot show $limit rows: ask for at least one.")
    }
    // By position, because a join can leave two columns with one name.
    val numbered = data.toDF(data.columns.indices.map(index => s"c$index"): _*)
    val cells = numbered.schema.map(field => forDisplay(numbered(field.name), field.dataType))
    val rows = numbered.select(cells: _*).take(limit + 1)
    val share = TableCharacters / (rows.length * cells.size).max(1)
    val widths = data.schema.fields.map { field =>
      share.max(if (isNested(field.dataType)) LeastNestedCharacters else LeastCellCharacters)
    }
    Table(
      data.schema.map { field =>
        Header(field.name, field.dataType.simpleString, field.dataType.isInstanceOf[NumericType])
      },
      rows.take(limit).toSeq.map { row =>
        cells.indices.map { i =>
          Option(row.get(i)).map(value => StringUtils.abbreviate(asText(value), "…", widths(i)))
        }
      },
      more = rows.length > limit
    )
  }

  private def isNested(dataType: DataType): Boolean = dataType match {
    case _: StructType | _: ArrayType | _: MapType => true
    case _                                         => false
  }

  private def forDisplay(column: Column, dataType: DataType): Column = dataType match {
    case _ if isNested(dataType) =>
      to_json(column, java.util.Collections.singletonMap("ignoreNullFields", "false"))
    // A cast would write small decimals with an exponent, and read bytes as UTF-8.
    case _: DecimalType | BinaryType => column
    case _                           => column.cast(StringType)
  }

  private def asText(value: Any): String = value match {
    case decimal: java.math.BigDecimal => decimal.toPlainString
    case bytes: Array[Byte]            => bytes.map("%02X".format(_)).mkString("[", " ", "]")
    case _                             => value.toString
  }
}
