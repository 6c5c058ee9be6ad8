package cosmosgestures.connectors

import scala.collection.mutable

import org.apache.commons.lang3.reflect.{FieldUtils, MethodUtils}
import org.apache.spark.SparkConf
import org.apache.spark.sql.SparkSession

/** Keeps the places where connectors look for settings in step with the session. */
object Settings {
  @volatile private var prefixes = Set.empty[String]

  /** Let the SparkContext have the session's settings that start like this, from now on. */
  def share(prefix: String): Unit = prefixes += prefix

  def update(spark: SparkSession, settings: Map[String, String]): Unit = {
    val changed = settings.filterNot { case (name, value) =>
      spark.conf.getOption(name).contains(value)
    }
    for ((name, value) <- changed) spark.conf.set(name, value)
    if (changed.nonEmpty) forgetCatalogs(spark, settings.keySet)
    copyToContext(spark)
  }

  /** RDD calls read the SparkContext, which `spark.conf.set` does not reach. */
  def copyToContext(spark: SparkSession): Unit = if (prefixes.nonEmpty) {
    val context = MethodUtils.invokeMethod(spark.sparkContext, "conf").asInstanceOf[SparkConf]
    val isShared = (name: String) => prefixes.exists(name.startsWith)
    val wanted = spark.conf.getAll.filterKeys(isShared)
    context.getAll.map(_._1).filter(isShared).filterNot(wanted.contains).foreach(context.remove)
    context.setAll(wanted)
  }

  /** A catalog reads its settings once, and would stay on the account that a link had before. */
  private def forgetCatalogs(spark: SparkSession, names: Set[String]): Unit = {
    val manager = MethodUtils.invokeMethod(spark.sessionState, "catalogManager")
    val loaded =
      FieldUtils.readField(manager, "catalogs", true).asInstanceOf[mutable.Map[String, _]]
    manager.synchronized(
      loaded --= loaded.keys.filter(key => names(s"spark.sql.catalog.$key")).toList
    )
  }
}
