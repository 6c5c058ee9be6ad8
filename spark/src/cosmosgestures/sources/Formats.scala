package cosmosgestures.sources

import com.google.common.collect.MapMaker
import org.apache.spark.sql.{DataFrame, SQLContext, SaveMode}
import org.apache.spark.sql.sources._
import org.apache.spark.sql.streaming.OutputMode
import org.apache.spark.sql.types.StructType

import cosmosgestures.internals.{Sink, Source}
import cosmosgestures.service.FormatClient

/** A format that reads the account itself. These are Spark's V1 interfaces, because on Spark 3.5
  * a SQL table cannot be read through V2.
  */
sealed abstract class LiveFormat
    extends DataSourceRegister
    with RelationProvider
    with SchemaRelationProvider
    with CreatableRelationProvider
    with StreamSourceProvider
    with StreamSinkProvider {

  type Options = Map[String, String]

  override def createRelation(context: SQLContext, options: Options): BaseRelation =
    ContainerRelation(context, service(context, options), None)

  override def createRelation(context: SQLContext, options: Options, schema: StructType) =
    ContainerRelation(context, service(context, options), Some(schema)): BaseRelation

  override def createRelation(
      context: SQLContext,
      mode: SaveMode,
      options: Options,
      data: DataFrame
  ): BaseRelation = {
    val written = service(context, options)
    val writer = ContainerWriter(written, data, mode)
    writer.write(data)
    new ContainerRelation(context, written, writer.container, data.schema)
  }

  override def sourceSchema(
      context: SQLContext,
      schema: Option[StructType],
      provider: String,
      options: Options
  ): (String, StructType) = (shortName(), feed(context, schema, options).schema)

  override def createSource(
      context: SQLContext,
      metadataPath: String,
      schema: Option[StructType],
      provider: String,
      options: Options
  ): Source = new ChangeFeedSource(context.sparkSession, feed(context, schema, options))

  override def createSink(
      context: SQLContext,
      options: Options,
      partitionColumns: Seq[String],
      mode: OutputMode
  ): Sink = new ContainerSink(service(context, options, streaming = true))

  // Spark 4 names a format by this when it refuses a column's type.
  override def toString: String = shortName()

  private def service(context: SQLContext, options: Options, streaming: Boolean = false) =
    FormatClient(context.sparkSession, shortName(), options, streaming)

  private def feed(context: SQLContext, schema: Option[StructType], options: Options) =
    LiveFormat.loaded.computeIfAbsent(
      options,
      _ => ChangeFeed(context.sparkSession, service(context, options, streaming = true), schema)
    )
}

private object LiveFormat {

  /** Spark asks for a stream's schema at `load()` and for its source at `start()`, with the same
    * options object. A second sample could give other columns, so the first is kept by its identity.
    */
  val loaded = new MapMaker().weakKeys().makeMap[Map[String, String], ChangeFeed]()
}

class OltpFormat extends LiveFormat {
  override def shortName(): String = "cosmos.oltp"
}

class ChangeFeedFormat extends LiveFormat {
  override def shortName(): String = "cosmos.oltp.changeFeed"
}
