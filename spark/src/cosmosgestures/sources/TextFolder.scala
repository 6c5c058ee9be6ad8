package cosmosgestures.sources

import java.nio.charset.StandardCharsets.UTF_8
import java.util.UUID

import org.apache.hadoop.fs.{ChecksumFileSystem, Path}
import org.apache.spark.sql.SparkSession

import cosmosgestures.{CosmosException, HadoopSettings, WorkspaceCheckpoints}

/** Small text files in a folder that an option names, which is found as a checkpoint's is. */
final class TextFolder(spark: SparkSession, location: String) {
  private val conf = HadoopSettings.of(spark)
  private val root = WorkspaceCheckpoints.create(new Path(location), conf)

  // Users copy these files over each other, which a checksum file beside them would not survive.
  private val files = root.getFileSystem(conf) match {
    case checked: ChecksumFileSystem => checked.getRawFileSystem
    case plain                       => plain
  }

  def list(): Seq[String] = files.listStatus(root).toSeq.map(_.getPath.getName).sorted

  def read(name: String): Option[String] =
    Some(new Path(root, name)).filter(files.exists).map { path =>
      val stream = files.open(path)
      try new String(stream.readAllBytes(), UTF_8)
      finally stream.close()
    }

  /** Write a new file. Nobody sees a part of it. */
  def create(name: String, text: String): Unit = {
    val path = new Path(root, name)
    val draft = new Path(path.getParent, s".${UUID.randomUUID}.tmp")
    val stream = files.create(draft)
    try stream.write(text.getBytes(UTF_8))
    finally stream.close()
    if (!files.rename(draft, path)) throw new CosmosException(s"$path cannot be written.")
  }

  def delete(name: String): Unit = files.delete(new Path(root, name), false)
}
