package cosmosgestures.store

import org.apache.spark.sql.{DataFrame, SQLContext, SaveMode}
import org.apache.spark.sql.sources._
import org.apache.spark.sql.types.StructType

import cosmosgestures.service.FormatClient

class OlapFormat
    extends DataSourceRegister
    with RelationProvider
    with SchemaRelationProvider
    with CreatableRelationProvider {

  override def shortName(): String = "cosmos.olap"

  override def createRelation(context: SQLContext, options: Map[String, String]): BaseRelation =
    StoreRelation(context, FormatClient(context.sparkSession, shortName(), options), None)

  override def createRelation(
      context: SQLContext,
      options: Map[String, String],
      schema: StructType
  ): BaseRelation =
    StoreRelation(context, FormatClient(context.sparkSession, shortName(), options), Some(schema))

  override def createRelation(
      context: SQLContext,
      mode: SaveMode,
      options: Map[String, String],
      data: DataFrame
  ): BaseRelation = throw StoreRelation.writeRefusal
}
