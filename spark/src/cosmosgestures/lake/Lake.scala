package cosmosgestures.lake

import scala.util.Try

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.Path
import org.apache.spark.sql.SparkSession

/** The workspace as the data lake. */
object Lake {
  private val Schemes = Seq("abfs", "abfss", "wasb", "wasbs", "dbfs")

  /** How Spark, Hadoop and Delta say that a path is missing. */
  private val Missing = Seq(
    """(?m)Path does not exist: (.+?)\.?(?: SQLSTATE: \w+)?$""",
    """(?m)Input path does not exist: (.+)$""",
    """Input Pattern (.+) matches 0 files""",
    """\[DELTA_PATH_DOES_NOT_EXIST\] (.+?) doesn't exist""",
    """`([^`]*/[^`]*)` is not a Delta table"""
  ).map(_.r)

  /** Stand in for each file system that the user has not set up. Call it before Spark starts. */
  def standIn(): Unit = {
    val conf = new Configuration
    for (scheme <- Schemes) {
      val setting = s"fs.$scheme.impl"
      val chosen = sys.props.get(s"spark.hadoop.$setting").orElse(Option(conf.get(setting)))
      // Hadoop names Azure's classes by default, though Spark comes without them.
      val isAbsent = (name: String) =>
        name.startsWith("org.apache.hadoop.fs.azure") &&
          conf.getResource(s"${name.replace('.', '/')}.class") == null
      if (chosen.forall(isAbsent)) {
        sys.props(s"spark.hadoop.$setting") = classOf[LakeFileSystem].getName
        sys.props(s"spark.hadoop.fs.AbstractFileSystem.$scheme.impl") = classOf[LakeFs].getName
      }
    }
  }

  /** An error's message, and where to put the file if it is about one that is missing. */
  def explained(message: String): String = {
    val advice = for {
      found <- Missing.flatMap(_.findFirstMatchIn(message)).headOption
      spark <- SparkSession.getDefaultSession
      path <- Try(new Path(found.group(1))).toOption
      files <- Try(path.getFileSystem(spark.sparkContext.hadoopConfiguration)).toOption
      if !files.exists(path)
      sentence <- Some(files).collect { case lake: LakeFileSystem => lake.advice(path) }.flatten
    } yield sentence
    advice.filterNot(message.contains).fold(message)(sentence => s"$message\n$sentence")
  }
}
