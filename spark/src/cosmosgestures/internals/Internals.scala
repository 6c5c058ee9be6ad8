package cosmosgestures.internals

import scala.collection.mutable

import org.apache.commons.lang3.reflect.{FieldUtils, MethodUtils}
import org.apache.hadoop.conf.Configuration
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.catalog.ExternalCatalog
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.types.DataTypeUtils
import org.apache.spark.sql.execution.LogicalRDD
import org.apache.spark.sql.streaming.StreamingQuery
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.{DataFrame, Encoders, Row, SparkSession}
import org.apache.spark.{SparkConf, SparkContext}

/** What we need of a session and Spark has no public interface for. `Line` has what differs. */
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

  /** Hadoop's settings, with the session's own on top. */
  def hadoopSettings(spark: SparkSession): Configuration = spark.sessionState.newHadoopConf()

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
