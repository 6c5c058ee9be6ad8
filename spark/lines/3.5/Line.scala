package cosmosgestures.internals

import org.apache.spark.sql
import org.apache.spark.sql.execution.streaming

/** Where Spark 3.5 keeps the classes that later versions have moved. */
object Line {
  type Session = sql.SparkSession
  type Dataset[T] = sql.Dataset[T]
  type CheckpointFiles = streaming.FileSystemBasedCheckpointFileManager
  type QueryWrapper = streaming.StreamingQueryWrapper
}
