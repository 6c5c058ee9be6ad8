package cosmosgestures.connectors

import org.apache.spark.sql.{DataFrame, SQLContext}
import org.apache.spark.sql.sources._
import org.apache.spark.sql.types.StructType

import cosmosgestures.{CosmosException, Links}

/** Tables and views of MongoDB collections. Spark 3.5 cannot back one with the connector itself,
  * and it would store the connection string.
  */
class LinkedCollectionFormat
    extends DataSourceRegister
    with RelationProvider
    with SchemaRelationProvider {

  override def shortName(): String = "cosmosgestures.mongodb"

  override def createRelation(context: SQLContext, options: Map[String, String]): BaseRelation =
    new LinkedCollection(context, options, None)

  override def createRelation(
      context: SQLContext,
      options: Map[String, String],
      schema: StructType
  ): BaseRelation = new LinkedCollection(context, options, Some(schema))
}

final class LinkedCollection(
    override val sqlContext: SQLContext,
    options: Map[String, String],
    declared: Option[StructType]
) extends BaseRelation {

  private val link = options.getOrElse(
    "linkedService",
    throw new CosmosException("cosmosgestures.mongodb needs the option linkedService.")
  )

  override val schema: StructType = declared.getOrElse(load(None).schema)

  /** Signs in anew, so that a table follows an edit of its linked service. */
  def load(columns: Option[StructType]): DataFrame = {
    val signIn = Links.connectIn(sqlContext.sparkSession, link)
    val reader = sqlContext.read.format("mongodb").options(signIn).options(options)
    columns.fold(reader)(reader.schema).load()
  }

  override def toString: String = s"mongodb:$link"
}
