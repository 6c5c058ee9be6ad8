package cosmosgestures.internals

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.Path

import cosmosgestures.WorkspaceCheckpoints

/** Applies `WorkspaceCheckpoints` to every kind of sink.
  *
  * Spark goes on with the qualified path that `createCheckpointDirectory` returns, so nothing else
  * needs to be redirected. A file sink's log, which also passes through here, must not be.
  */
class CheckpointFiles(path: Path, conf: Configuration) extends Line.CheckpointFiles(path, conf) {

  private def rooted = WorkspaceCheckpoints.rooted(path, conf)

  override def createCheckpointDirectory(): Path = WorkspaceCheckpoints.create(path, conf)

  // Spark asks this first, of sinks that cannot resume.
  override def exists(file: Path): Boolean =
    super.exists(if (file == new Path(path, "offsets")) new Path(rooted, "offsets") else file)
}
