package cosmosgestures.internals

import scala.collection.JavaConverters._
import scala.collection.mutable

import org.antlr.v4.runtime.{CharStreams, Token}
import org.apache.commons.lang3.reflect.{FieldUtils, MethodUtils}
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.catalog.ExternalCatalog
import org.apache.spark.sql.catalyst.parser.SqlBaseLexer
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap
import org.apache.spark.sql.execution.LogicalRDD
import org.apache.spark.sql.sources.BaseRelation
import org.apache.spark.sql.streaming.StreamingQuery
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.{DataFrame, Encoders, Row, SparkSession}
import org.apache.spark.util.MutableURLClassLoader
import org.apache.spark.{SparkConf, SparkContext}

/** The calls that Spark has no public interface for. */
object Internals {
  def frame(spark: SparkSession, plan: LogicalPlan): DataFrame =
    new Line.Dataset[Row](session(spark), plan, Encoders.row(plan.schema))

  def microBatch(spark: SparkSession, rows: RDD[InternalRow], schema: StructType): DataFrame = {
    val columns = DataTypeUtils.toAttributes(schema)
    frame(spark, LogicalRDD(columns, rows, isStreaming = true)(session(spark)))
  }

  /** Refresh what is cached of a relation that has been written to. */
  def recache(spark: SparkSession, relation: LogicalPlan): Unit =
    spark.sharedState.cacheManager.recacheByPlan(session(spark), relation)

  /** Plan the query. `rdd` would convert each row, and refuses a micro-batch. */
  def rowsOf(data: DataFrame): RDD[InternalRow] = data.queryExecution.toRdd

  def relationsOf(data: DataFrame): Seq[BaseRelation] =
    data.queryExecution.analyzed.collect { case Relation(relation, _, _) => relation }

  /** A format's options in the user's own spelling, which messages quote. */
  def asWritten(options: Map[String, String]): Map[String, String] = options match {
    case lenient: CaseInsensitiveMap[String @unchecked] => lenient.originalMap
    case plain                                          => plain
  }

  /** A script's tokens without its comments, or nothing if one of those is left open. */
  def sqlTokens(script: String): Option[List[Token]] = {
    // The grammar knows upper case only, as in the R of a raw string.
    val lexer = new SqlBaseLexer(CharStreams.fromString(script.map(_.toUpper)))
    val tokens = lexer.getAllTokens.asScala.toList.filter(_.getChannel == Token.DEFAULT_CHANNEL)
    Some(tokens).filterNot(_ => lexer.has_unclosed_bracketed_comment)
  }

  /** The class loader that spark-submit made, which every thread of the driver inherits. */
  def driverLoader: MutableURLClassLoader = Iterator
    .iterate(Thread.currentThread.getContextClassLoader)(_.getParent)
    .takeWhile(_ != null)
    .collect { case loader: MutableURLClassLoader => loader }
    .toList
    .last

  /** The settings themselves, of which `getConf` gives a copy. */
  def liveSettings(context: SparkContext): SparkConf =
    MethodUtils.invokeMethod(context, "conf").asInstanceOf[SparkConf]

  /** Descriptions of a stream's sources and of its sink, even before its first progress. */
  def endsOf(query: StreamingQuery): (Seq[String], String) = {
    val execution = query.asInstanceOf[Line.QueryWrapper].streamingQuery
    val sources = execution.analyzedPlan.collectLeaves().filter(_.isStreaming)
    (sources.map(_.toString), execution.sink.toString)
  }

  def externalCatalog(spark: SparkSession): ExternalCatalog = spark.sharedState.externalCatalog

  /** Spark offers a choice of two catalogs, Hive's and its own, and no setting for a third. */
  def replaceExternalCatalog(spark: SparkSession, catalog: AnyRef): Unit =
    FieldUtils.writeField(externalCatalog(spark), "delegate", catalog, true)

  def forgetTables(spark: SparkSession): Unit =
    spark.sessionState.catalog.invalidateAllCachedTables()

  /** Make Spark load these catalog plugins anew when a statement next names them. */
  def forgetCatalogs(spark: SparkSession, isStale: String => Boolean): Unit = {
    val manager = MethodUtils.invokeMethod(spark.sessionState, "catalogManager")
    val loaded =
      FieldUtils.readField(manager, "catalogs", true).asInstanceOf[mutable.Map[String, _]]
    manager.synchronized(loaded --= loaded.keys.filter(isStale).toList)
  }

  private def session(spark: SparkSession) = spark.asInstanceOf[Line.Session]
}
