package cosmosgestures.service

import com.fasterxml.jackson.core.{JsonParser, JsonToken}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{GenericInternalRow, SpecializedGetters}
import org.apache.spark.sql.catalyst.util.{ArrayBasedMapData, ArrayData, GenericArrayData, MapData}
import org.apache.spark.sql.types._
import org.apache.spark.unsafe.types.UTF8String

/** Rows as they travel: a struct is a list of its fields, a map a list of keys and one of values,
  * a decimal is text, and a time is Spark's own count of days or microseconds.
  */
object Rows {

  /** The row at whose start the parser is. No tree is built, which would take as long again. */
  def decode(parser: JsonParser, schema: StructType): InternalRow = {
    val values = new Array[Any](schema.length)
    for (at <- values.indices) values(at) = next(parser, schema(at).dataType)
    parser.nextToken()
    new GenericInternalRow(values)
  }

  def encode(row: InternalRow, schema: StructType): Array[Any] =
    Array.tabulate[Any](schema.length)(at => toJson(row, at, schema(at).dataType))

  private def next(parser: JsonParser, dataType: DataType): Any = {
    parser.nextToken()
    current(parser, dataType)
  }

  private def current(parser: JsonParser, dataType: DataType): Any = dataType match {
    case _ if parser.hasToken(JsonToken.VALUE_NULL)  => null
    case _: StringType                               => UTF8String.fromString(parser.getText)
    case struct: StructType                          => decode(parser, struct)
    case LongType | TimestampType | TimestampNTZType => parser.getLongValue
    case DoubleType                                  => parser.getValueAsDouble
    case ArrayType(element, _)                       => decodeArray(parser, element)
    case BooleanType                                 => parser.getBooleanValue
    case IntegerType | DateType                      => parser.getIntValue
    case ShortType                                   => parser.getShortValue
    case ByteType                                    => parser.getByteValue
    case FloatType                                   => parser.getValueAsDouble.toFloat
    case BinaryType                                  => parser.getBinaryValue
    case MapType(key, value, _) =>
      val Seq(keys, values) = Seq(key, value).map(part => next(parser, ArrayType(part)))
      parser.nextToken()
      new ArrayBasedMapData(keys.asInstanceOf[ArrayData], values.asInstanceOf[ArrayData])
    case decimal: DecimalType =>
      Some(Decimal(parser.getText))
        .filter(_.changePrecision(decimal.precision, decimal.scale))
        .orNull
    case custom: UserDefinedType[_] => current(parser, custom.sqlType)
  }

  private def decodeArray(parser: JsonParser, element: DataType): ArrayData =
    new GenericArrayData(Json.eachElement(parser)(current(parser, element)).toArray[Any])

  private def toJson(parent: SpecializedGetters, at: Int, dataType: DataType): Any =
    if (parent.isNullAt(at)) null
    else
      (parent.get(at, dataType), dataType) match {
        case (text: UTF8String, _)                     => text.toString
        case (decimal: Decimal, _)                     => decimal.toJavaBigDecimal.toPlainString
        case (row: InternalRow, struct: StructType)    => encode(row, struct)
        case (array: ArrayData, ArrayType(element, _)) => encodeArray(array, element)
        case (map: MapData, MapType(key, value, _)) =>
          Array(encodeArray(map.keyArray, key), encodeArray(map.valueArray, value))
        case (_, custom: UserDefinedType[_]) => toJson(parent, at, custom.sqlType)
        case (plain, _)                      => plain
      }

  private def encodeArray(array: ArrayData, element: DataType): Array[Any] =
    Array.tabulate[Any](array.numElements)(toJson(array, _, element))
}
