package cosmosgestures.internals

import org.apache.spark.sql.classic
import org.apache.spark.sql.execution.streaming

/** Where Spark 4.1 and later keep the classes that move between versions. */
object Line {
  type Session = classic.SparkSession
  type Dataset[T] = classic.Dataset[T]
  type CheckpointFiles = streaming.checkpointing.FileSystemBasedCheckpointFileManager
  type QueryWrapper = streaming.runtime.StreamingQueryWrapper
}
