package cosmosgestures.internals

import org.apache.spark.sql.classic
import org.apache.spark.sql.execution.streaming

/** Where Spark 4.0 keeps the classes that move between versions. */
object Line {
  type Session = classic.SparkSession
  type Dataset[T] = classic.Dataset[T]
  type CheckpointFiles = streaming.FileSystemBasedCheckpointFileManager
  type QueryWrapper = streaming.StreamingQueryWrapper
}
