package cosmosgestures.utilities

/** The Scala signatures of Synapse and Fabric. */
sealed class SynapseUtilities(root: String) extends Group(root) {
  object fs extends Group(s"$root.fs") {
    def ls(dir: String): Array[FileInfo] = files.list(dir).toArray.map { file =>
      val plain = file.copy(file.path.stripSuffix("/"), file.name.stripSuffix("/"))
      plain.isFolder = file.isFolder
      plain
    }
    def mkdirs(dir: String): Boolean = files.mkdirs(dir)
    def cp(from: String, to: String, recurse: Boolean = false): Boolean =
      files.copy(from, to, recurse)
    def fastcp(from: String, to: String, recurse: Boolean = true): Boolean = cp(from, to, recurse)
    def mv(
        from: String,
        to: String,
        createPath: Boolean = false,
        overwrite: Boolean = false
    ): Boolean =
      files.moveInto(from, to, overwrite)
    def rm(dir: String, recurse: Boolean = false): Boolean = files.remove(dir, recurse)
    def put(file: String, contents: String, overwrite: Boolean = false): Boolean =
      files.put(file, contents, overwrite)
    def append(file: String, content: String, createFileIfNotExists: Boolean = false): Boolean =
      files.append(file, content, createFileIfNotExists)
    def head(file: String, maxBytes: Int = 102400): String = files.head(file, maxBytes)
    def exists(file: String): Boolean = files.exists(file)
  }

  object credentials extends Group(s"$root.credentials") {
    def getSecret(akvName: String, secret: String, linkedService: String = ""): String =
      python("getSecret", akvName, secret, linkedService).asText
    def getSecretWithLS(linkedService: String, secret: String): String =
      python("getSecretWithLS", linkedService, secret).asText
    def getConnectionStringOrCreds(linkedService: String): String =
      python("getConnectionStringOrCreds", linkedService).asText
    def getFullConnectionString(linkedService: String): String =
      python("getFullConnectionString", linkedService).asText
    def getToken(audience: String, name: String = ""): String =
      python("getToken", audience, name).asText
  }

  object notebook extends Group(s"$root.notebook") {
    def run(
        path: String,
        timeoutSeconds: Int = 90,
        arguments: collection.Map[String, Any] = Map.empty,
        workspace: String = ""
    ): String = python("run", path, timeoutSeconds, arguments, workspace).asText
    def exit(value: String): Unit = leave(value)
  }
}

object mssparkutils extends SynapseUtilities("mssparkutils")

object notebookutils extends SynapseUtilities("notebookutils") {
  val mssparkutils: SynapseUtilities = cosmosgestures.utilities.mssparkutils
}

object TokenLibrary extends Group("TokenLibrary")
