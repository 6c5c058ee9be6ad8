package cosmosgestures.repl

import java.util.concurrent.atomic.AtomicReference

import cosmosgestures.CosmosException
import cosmosgestures.connectors.{Jars, Settings}
import cosmosgestures.kernel.Failures.Failure
import cosmosgestures.kernel.{Failures, Replies}
import org.apache.commons.lang3.StringUtils
import org.apache.spark.sql.{Dataset, SparkSession}

import scala.runtime.ScalaRunTime
import scala.tools.nsc.interpreter.Results
import scala.util.Try

/** Runs Scala cells in the session's JVM, and keeps what they define. */
final class Interpreter(spark: SparkSession) {
  import Interpreter._

  private val loader = Thread.currentThread.getContextClassLoader
  private val unshared = new AtomicReference[ClassLoader]
  @volatile private var cell: Option[RunningCell] = None

  private lazy val compiler = {
    val made = new Compiler(spark.sparkContext.getConf.get("spark.repl.class.outputDir"), loader)
    made.start()
    val result = made.quietRun(Prelude)
    require(result == Results.Success, made.thrown.getOrElse(made.problems.mkString("\n")))
    unshared.set(made.classLoader)
    made
  }

  /** Start the compiler in the background. Until a cell comes, it practises on code that never runs. */
  def warmUp(): Unit = {
    val practise: Runnable = () =>
      for (_ <- 1 to WarmUpRounds) synchronized(if (cell.isEmpty) Try(runCell(WarmUp, () => false)))
    val thread = new Thread(practise, "cosmos-gestures-scala")
    thread.setDaemon(true)
    thread.start()
  }

  /** Start a cell in a thread of its own. */
  def start(code: String): Unit =
    if (isStuck) throw new CosmosException(Stuck)
    else cell = Some(new RunningCell(runCell(code, _)))

  /** Whether an interrupted cell still runs, and so holds the compiler. */
  def isStuck: Boolean = cell.exists(_.isStuck)

  def takeJson(): String = {
    val outputs = cell.get.takeJson()
    // Python and SQL cells run in the calling thread, and may use a view or a UDF from Scala.
    Option(unshared.getAndSet(null)).foreach(Thread.currentThread.setContextClassLoader)
    outputs
  }

  def answer(call: Int, replyJson: String): Unit = cell.foreach(_.answer(call, replyJson))

  def cancel(): Unit = cell.foreach(_.cancel())

  /** The DataFrames that cells have defined, oldest first. */
  def frames: Array[Frame] = synchronized {
    val dataset = compiler.global.rootMirror.getRequiredClass(classOf[Dataset[_]].getName)
    val names = compiler.prevRequestList.flatMap(_.termNames).map(_.toString)
    names.reverse.distinct.reverse
      .filter { name =>
        // Reading a method or a lazy value would run the user's code.
        val symbol = compiler.symbolOfTerm(name)
        compiler.global.exitingTyper {
          symbol.isGetter && !symbol.isLazy && symbol.info.resultType.typeSymbol == dataset
        } && !name.matches("res\\d+|\\$.*")
      }
      .flatMap(name => compiler.valueOfTerm(name).collect { case d: Dataset[_] => Frame(name, d) })
      .toArray
  }

  def completionsJson(code: String): String = synchronized {
    val (cursor, names) = compiler.completions(code)
    val start = code.codePointCount(0, cursor.max(0).min(code.length))
    Replies.json(Map[String, Any]("start" -> start, "matches" -> names.filter(_.nonEmpty)))
  }

  private def runCell(code: String, isCancelled: () => Boolean): Outcome = synchronized {
    compiler.problems.clear()
    compiler.reporter.reset()
    val statements = Statements.of(code, compiler.global)
    if (compiler.problems.nonEmpty) compileError(code, _.position.point)
    else
      statements.foldLeft[Outcome](Right(None)) { (earlier, statement) =>
        if (earlier.isLeft || isCancelled()) earlier else run(code, statement)
      }
  }

  private def run(code: String, statement: Statement): Outcome = {
    val text = code.substring(statement.start, statement.end)
    compiler.thrown = None
    compiler.learn(Jars.added)
    Settings.copyToContext(spark)
    val result = compiler.quietRun(text + EndMark)
    compiler.thrown match {
      case Some(error) =>
        val failure = Failures.describe(error)
        val place = excerpt(code, statement.start).head
        if (failure.name == NotebookExit) Left(failure)
        else Left(failure.copy(message = s"${failure.message}\n$place"))
      case None if result != Results.Success =>
        // The REPL puts its own code before ours, so positions are counted from the end.
        compileError(
          code,
          problem => {
            val mark = new String(problem.position.source.content).lastIndexOf(EndMark)
            (statement.end - mark + problem.position.point).max(statement.start)
          }
        )
      case None => Right(if (statement.isExpression && statement.end == code.length) echo else None)
    }
  }

  /** The value of the expression that has just run. */
  private def echo: Option[String] =
    compiler.lastRequest.termNames.lastOption
      .flatMap(name => compiler.valueOfTerm(name.toString))
      .filterNot(_.isInstanceOf[Unit])
      .map(value => StringUtils.abbreviate(ScalaRunTime.stringOf(value, 1000), "…", 10000))

  private def compileError(code: String, offsetOf: Problem => Int): Outcome = {
    val messages = compiler.problems.map { problem =>
      val place = if (problem.position.isDefined) excerpt(code, offsetOf(problem)) else Nil
      (problem.message +: place).mkString("\n")
    }
    Left(Failure("CompileError", messages.mkString("\n")))
  }
}

object Interpreter {

  /** A failure, or the text of the cell's last value if it has one. */
  private[repl] type Outcome = Either[Failure, Option[String]]

  final case class Frame(name: String, data: Dataset[_])

  /** The kind of the exception that ends a notebook. Its message is the notebook's value. */
  val NotebookExit = "NotebookExit"

  private val Stuck =
    "The interrupted Scala cell is still running: it ignores interrupts, and only Java 17 can " +
      "stop it by force. Wait for it to end, or restart the kernel."

  private val EndMark = "\n// end of statement"

  private val WarmUpRounds = 4
  private val WarmUp = """val _ = () => display(spark.read.option("", "").load().limit(1))"""

  /** What the platforms and spark-shell define. */
  private val Prelude =
    """@transient val spark = org.apache.spark.sql.SparkSession.active
      |@transient val sc = spark.sparkContext
      |@transient val sqlContext = spark.sqlContext
      |import org.apache.spark.sql.{DataFrame, Dataset, Row, SaveMode}
      |import org.apache.spark.sql.functions._
      |import spark.implicits._
      |import spark.sql
      |import cosmosgestures.repl.RunningCell.{display, displayHTML, DisplayMethod}
      |import cosmosgestures.utilities.{dbutils, mssparkutils, notebookutils, TokenLibrary}
      |import dbutils.widgets.getArgument""".stripMargin

  /** The numbered line that holds `offset`, and a line that points at it. */
  private def excerpt(code: String, offset: Int): Seq[String] = {
    val before = code.take(offset.min(StringUtils.stripEnd(code, null).length))
    val start = before.lastIndexOf('\n') + 1
    val label = s"line ${before.count(_ == '\n') + 1}: "
    val line = code.drop(start).takeWhile(_ != '\n')
    Seq(label + line, " " * label.length + before.drop(start).replaceAll("[^\t]", " ") + "^")
  }
}
