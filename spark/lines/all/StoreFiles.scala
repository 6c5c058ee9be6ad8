package cosmosgestures.internals

import java.io.File

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{FileStatus, Path}
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.execution.datasources.{FileIndex, PartitionDirectory, PartitionedFile}
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat
import org.apache.spark.sql.sources.Filter
import org.apache.spark.sql.types.StructType

import cosmosgestures.CosmosException
import cosmosgestures.store.Snapshot

/** A snapshot's files, less those whose partitioning keys a filter rules out. */
final case class StoreFiles(snapshot: Snapshot) extends FileIndex {
  override def rootPaths: Seq[Path] = Seq(pathOf(snapshot.folder))

  // The keys are ordinary columns of the files, so their filters arrive as `filters`.
  override def partitionSchema: StructType = new StructType()

  override def listFiles(
      none: Seq[Expression],
      filters: Seq[Expression]
  ): Seq[PartitionDirectory] = {
    val onKeys = filters.flatMap(bindToKeys).map(Predicate.createInterpreted)
    val files = snapshot.files.filter(file => onKeys.forall(_.eval(file.keyValues))).map { file =>
      StoreFiles.checkPresent(new File(file.path))
      new FileStatus(file.size, false, 1, 0, 0, pathOf(file.path))
    }
    Seq(PartitionDirectory(InternalRow.empty, files.toArray))
  }

  override def inputFiles: Array[String] =
    snapshot.files.map(file => pathOf(file.path).toUri.toString).toArray

  override def sizeInBytes: Long = snapshot.files.map(_.size).sum

  override def refresh(): Unit = ()

  private def pathOf(file: String) = new Path(new File(file).toURI)

  private def bindToKeys(filter: Expression): Option[Expression] = {
    val keys = snapshot.keys
    val isPlain = filter.deterministic && !filter.exists {
      case column: Attribute => !keys.fieldNames.contains(column.name)
      case other => other.isInstanceOf[Unevaluable] || other.isInstanceOf[PlanExpression[_]]
    }
    Some(filter)
      .filter(_ => isPlain)
      .map(_.transform { case column: Attribute =>
        BoundReference(keys.fieldIndex(column.name), column.dataType, nullable = true)
      })
  }
}

private object StoreFiles {
  def checkPresent(file: File): Unit =
    if (!file.exists) {
      throw new CosmosException(
        "This DataFrame is a snapshot of the analytical store that is gone: it is older than the " +
          "store's retention, or the store was disabled. Load it again."
      )
    }
}

/** Parquet, with the same message for a file that goes after Spark has listed it. */
final class StoreParquet extends ParquetFileFormat {
  override def buildReaderWithPartitionValues(
      spark: SparkSession,
      columns: StructType,
      partitions: StructType,
      required: StructType,
      filters: Seq[Filter],
      options: Map[String, String],
      conf: Configuration
  ): PartitionedFile => Iterator[InternalRow] = {
    // Parquet copies the settings several times for each file, and Hadoop has a thousand of its own.
    val few = new Configuration(false)
    conf.getValByRegex("^(spark|parquet)\\.").forEach((name, value) => few.set(name, value))
    val read = super
      .buildReaderWithPartitionValues(spark, columns, partitions, required, filters, options, few)
    file => {
      StoreFiles.checkPresent(new File(file.pathUri))
      read(file)
    }
  }
}
