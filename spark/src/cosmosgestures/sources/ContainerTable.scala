package cosmosgestures.sources

import java.util.{Map => JavaMap, Set => JavaSet}

import scala.collection.JavaConverters._

import org.apache.spark.sql.{DataFrame, SaveMode, SparkSession}
import org.apache.spark.sql.connector.catalog.{SupportsWrite, TableCapability}
import org.apache.spark.sql.connector.write.{LogicalWriteInfo, V1Write, WriteBuilder}
import org.apache.spark.sql.sources.InsertableRelation
import org.apache.spark.sql.types.StructType

import cosmosgestures.CosmosException
import cosmosgestures.service.FormatClient

/** A container or a view in the catalog. Its columns are sampled only if a statement needs them. */
final class ContainerTable(
    spark: SparkSession,
    override val name: String,
    service: FormatClient,
    columnsGiven: Option[StructType],
    readProperties: () => Map[String, String],
    val isView: Boolean
) extends SupportsWrite {

  lazy val relation: ContainerRelation = ContainerRelation(spark.sqlContext, service, columnsGiven)

  override def schema(): StructType = relation.schema

  override lazy val properties: JavaMap[String, String] = readProperties().asJava

  override def capabilities(): JavaSet[TableCapability] =
    JavaSet.of(TableCapability.V1_BATCH_WRITE, TableCapability.ACCEPT_ANY_SCHEMA)

  /** For `writeTo`, `saveAsTable` and `CREATE TABLE … AS`. */
  override def newWriteBuilder(info: LogicalWriteInfo): WriteBuilder = {
    refuseIfView()
    val writing = service.withOptions(info.options.asCaseSensitiveMap.asScala.toMap)
    new WriteBuilder {
      override def build(): V1Write = new V1Write {
        override def toInsertableRelation: InsertableRelation = (data: DataFrame, _: Boolean) =>
          ContainerWriter(writing, data, SaveMode.Append).write(data)

        override def toString: String = name
      }
    }
  }

  def refuseIfView(): Unit =
    if (isView) throw new CosmosException(s"$name is a view, which can only be read or dropped.")

  override def toString: String = name
}
