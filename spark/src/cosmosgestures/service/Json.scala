package cosmosgestures.service

import scala.collection.JavaConverters._

import com.fasterxml.jackson.databind.{JsonNode, ObjectMapper}
import com.fasterxml.jackson.module.scala.DefaultScalaModule
import org.apache.spark.sql.types.{DataType, StructType}

/** JSON for talking to the service. Scala's maps, sequences and options are written as they are. */
object Json {
  val mapper: ObjectMapper = new ObjectMapper().registerModule(DefaultScalaModule)

  def parse(text: String): JsonNode = mapper.readTree(text)

  def elements(array: JsonNode): Seq[JsonNode] = array.elements.asScala.toVector

  def fromSchema(schema: StructType): JsonNode = parse(schema.json)

  def toSchema(json: JsonNode): StructType =
    DataType.fromJson(json.toString).asInstanceOf[StructType]
}
