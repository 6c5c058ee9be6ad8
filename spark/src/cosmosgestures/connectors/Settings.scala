package cosmosgestures.connectors

import org.apache.spark.sql.SparkSession

import cosmosgestures.internals.Internals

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
    // A catalog reads its settings once, and would stay on the account that a link had before.
    if (changed.nonEmpty) {
      Internals.forgetCatalogs(spark, name => settings.contains(s"spark.sql.catalog.$name"))
    }
    copyToContext(spark)
  }

  /** RDD calls read the SparkContext, which `spark.conf.set` does not reach. */
  def copyToContext(spark: SparkSession): Unit = if (prefixes.nonEmpty) {
    val context = Internals.liveSettings(spark.sparkContext)
    val isShared = (name: String) => prefixes.exists(name.startsWith)
    val wanted = spark.conf.getAll.filter { case (name, _) => isShared(name) }
    context.getAll.map(_._1).filter(isShared).filterNot(wanted.contains).foreach(context.remove)
    context.setAll(wanted)
  }
}
