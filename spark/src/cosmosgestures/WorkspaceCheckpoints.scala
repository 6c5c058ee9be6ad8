package cosmosgestures

import java.nio.file.{Files, Paths}

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.Path

import cosmosgestures.internals.Line

/** Puts a checkpoint such as `/writeCheckpoints` under the workspace, for every kind of sink.
  *
  * Spark goes on with the qualified path that `createCheckpointDirectory` returns, so nothing else
  * needs to be redirected. A file sink's log, which also passes through here, must not be.
  */
class WorkspaceCheckpoints(path: Path, conf: Configuration)
    extends Line.CheckpointFiles(path, conf) {

  private def rooted = WorkspaceCheckpoints.rooted(path, conf)

  override def createCheckpointDirectory(): Path = WorkspaceCheckpoints.create(path, conf)

  // Spark asks this first, of sinks that cannot resume.
  override def exists(file: Path): Boolean =
    super.exists(if (file == new Path(path, "offsets")) new Path(rooted, "offsets") else file)
}

object WorkspaceCheckpoints {

  /** Create a checkpoint's folder if it is missing, and return where it really is. */
  def create(path: Path, conf: Configuration): Path = {
    val folder = rooted(path, conf)
    val files = folder.getFileSystem(conf)
    if (!files.mkdirs(folder)) {
      throw new CosmosException(s"The checkpoint folder $folder cannot be created.")
    }
    files.makeQualified(folder)
  }

  private def rooted(path: Path, conf: Configuration): Path = {
    val text = path.toString
    if (path.toUri.getScheme != null || !text.startsWith("/") || isSparksOwn(path)) {
      path
    } else {
      val workspace = Paths.get(conf.get("spark.cosmosGestures.workspace"))
      val absolute = Paths.get(text).normalize()
      val folder =
        if (absolute.startsWith(workspace)) absolute
        else workspace.resolve(absolute.getRoot.relativize(absolute))
      new Path("file", null, folder.toUri.getPath)
    }
  }

  /** Spark makes, and later deletes, a temporary checkpoint for a query that names none. */
  private def isSparksOwn(path: Path): Boolean =
    path.getName.matches("temporary-[0-9a-f-]{36}") && Files.isDirectory(Paths.get(path.toString))
}
