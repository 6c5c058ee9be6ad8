package cosmosgestures.service

import com.fasterxml.jackson.core.{JsonGenerator, JsonParser, JsonToken}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{GenericInternalRow, SpecializedGetters}
import org.apache.spark.sql.catalyst.util.{ArrayBasedMapData, ArrayData, GenericArrayData}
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

  def encode(row: InternalRow, schema: StructType, out: JsonGenerator): Unit = {
    out.writeStartArray()
    var at = 0
    while (at < schema.length) {
      write(row, at, schema(at).dataType, out)
      at += 1
    }
    out.writeEndArray()
  }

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

  private def write(parent: SpecializedGetters, at: Int, kind: DataType, out: JsonGenerator): Unit =
    kind match {
      case _ if parent.isNullAt(at) => out.writeNull()
      case _: StringType =>
        val bytes = parent.getUTF8String(at).getBytes
        out.writeUTF8String(bytes, 0, bytes.length)
      case struct: StructType => encode(parent.getStruct(at, struct.length), struct, out)
      case LongType | TimestampType | TimestampNTZType => out.writeNumber(parent.getLong(at))
      case DoubleType                                  => out.writeNumber(parent.getDouble(at))
      case BooleanType                                 => out.writeBoolean(parent.getBoolean(at))
      case ArrayType(element, _) => encodeArray(parent.getArray(at), element, out)
      case MapType(key, value, _) =>
        val map = parent.getMap(at)
        out.writeStartArray()
        encodeArray(map.keyArray, key, out)
        encodeArray(map.valueArray, value, out)
        out.writeEndArray()
      case decimal: DecimalType =>
        val value = parent.getDecimal(at, decimal.precision, decimal.scale)
        out.writeString(value.toJavaBigDecimal.toPlainString)
      case custom: UserDefinedType[_] => write(parent, at, custom.sqlType, out)
      case _ =>
        parent.get(at, kind) match {
          case text: UTF8String => out.writeString(text.toString)
          case plain            => out.writeObject(plain)
        }
    }

  private def encodeArray(array: ArrayData, element: DataType, out: JsonGenerator): Unit = {
    out.writeStartArray()
    for (at <- 0 until array.numElements) write(array, at, element, out)
    out.writeEndArray()
  }
}
