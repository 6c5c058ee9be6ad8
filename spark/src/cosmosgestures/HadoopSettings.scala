package cosmosgestures

import org.apache.hadoop.conf.Configuration
import org.apache.spark.sql.SparkSession

object HadoopSettings {

  /** Hadoop's settings with the session's own on top, as Spark's file formats get them. */
  def of(spark: SparkSession): Configuration = {
    val conf = new Configuration(spark.sparkContext.hadoopConfiguration)
    for ((name, value) <- spark.conf.getAll if value != null) conf.set(name, value)
    conf
  }
}
