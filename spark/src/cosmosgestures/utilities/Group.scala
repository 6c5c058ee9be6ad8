package cosmosgestures.utilities

import com.fasterxml.jackson.databind.JsonNode
import cosmosgestures.kernel.RelayedException
import cosmosgestures.repl.{Interpreter, RunningCell}
import org.apache.spark.sql.SparkSession

import scala.language.{dynamics, implicitConversions}

/** A group of calls, such as `dbutils.fs`. Any call that it lacks compiles, and fails by name. */
class Group private[utilities] (groupName: String) extends Dynamic {

  /** Below a top name it gives an empty group, so that the error can name the whole call. */
  def selectDynamic(member: String): Group =
    if (groupName.contains('.')) refuse(member) else new Group(s"$groupName.$member")

  def applyDynamic(member: String)(arguments: Any*): Group = refuse(member)

  def applyDynamicNamed(member: String)(arguments: (String, Any)*): Group = refuse(member)

  /** What is used as text, such as `notebookutils.nbResPath`, was no group after all. */
  override def toString: String = if (getClass == classOf[Group]) fail(groupName) else groupName

  protected def python(member: String, arguments: Any*): JsonNode =
    RunningCell.callPython(s"$groupName.$member", arguments: _*)

  protected def files: Files = new Files(SparkSession.active)

  protected def leave(value: String): Unit =
    throw new RelayedException(Interpreter.NotebookExit, String.valueOf(value))

  private def refuse(member: String): Nothing = fail(s"$groupName.$member")

  private def fail(name: String): Nothing =
    throw new RelayedException("UnsupportedError", s"$name is not available on the local runtime.")
}

object Group {

  /** Lets a call that we lack compile where text is expected, so that its error can name it. */
  implicit def asText(group: Group): String = group.toString
}
