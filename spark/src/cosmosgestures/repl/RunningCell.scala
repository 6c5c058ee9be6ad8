package cosmosgestures.repl

import java.io.PrintStream
import java.nio.charset.StandardCharsets.UTF_8
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.{ArrayBlockingQueue, ConcurrentLinkedDeque, TimeUnit}

import com.fasterxml.jackson.databind.JsonNode
import cosmosgestures.CosmosException
import cosmosgestures.kernel.Failures.Failure
import cosmosgestures.kernel.Tables.Table
import cosmosgestures.kernel.{Failures, LiveTables, RelayedException, Replies, Tables}
import cosmosgestures.service.Json
import cosmosgestures.utilities.FileInfo
import org.apache.commons.io.output.WriterOutputStream
import org.apache.spark.sql.{Dataset, SparkSession}

import scala.annotation.nowarn
import scala.collection.JavaConverters._
import scala.collection.concurrent.TrieMap
import scala.util.{DynamicVariable, Try}

/** A Scala cell in its own thread. Python takes its outputs in order, and can stop it. */
final class RunningCell private[repl] (body: (() => Boolean) => Interpreter.Outcome) {
  import RunningCell._

  // Bounded, so that a loop that prints waits for the notebook.
  private val outputs = new ArrayBlockingQueue[Output](1000)
  private val replies = TrieMap.empty[Int, String]
  @volatile private var open = true
  @volatile private var isCancelled = false
  private val thread = new Thread(() => run(), "cosmos-gestures-cell")

  thread.setDaemon(true)
  thread.start()

  /** The outputs since the last call, after a short wait for one. The very last has `done`. */
  def takeJson(): String = {
    val taken = new java.util.ArrayList[Output]
    Option(outputs.poll(100, TimeUnit.MILLISECONDS)).foreach(taken.add)
    outputs.drainTo(taken)
    Replies.json(taken.asScala)
  }

  def answer(call: Int, replyJson: String): Unit = replies.synchronized {
    replies(call) = replyJson
    replies.notifyAll()
  }

  private def ask(call: Call): Option[String] = {
    offer(Output(call = Some(call)))
    replies.synchronized(while (open && !replies.contains(call.id)) replies.wait(100))
    replies.remove(call.id)
  }

  def isStuck: Boolean = isCancelled && thread.isAlive

  /** Wait for the cell to end. Code that ignores an interrupt is stopped by force, if Java can. */
  @nowarn("cat=deprecation")
  def cancel(): Unit = {
    open = false
    isCancelled = true
    var attempts = 0
    while (thread.isAlive && attempts < 2 * PatientAttempts) {
      // The compiler would not survive an interrupt, so wait for the user's own code.
      if (thread.getStackTrace.exists(_.getClassName.startsWith("$line"))) {
        if (attempts < PatientAttempts) thread.interrupt() else Try(thread.stop())
        attempts += 1
      }
      thread.join(100)
    }
  }

  private def run(): Unit = {
    val (out, err) = (System.out, System.err)
    val cellOut = printer(out, text => Output(stdout = Some(text)))
    val cellErr = printer(err, text => Output(stderr = Some(text)))
    running.push(this)
    val outcome =
      try {
        Console.withOut(cellOut)(Console.withErr(cellErr) {
          System.setOut(cellOut)
          current.withValue(Some(this))(body(() => !open))
        })
      } catch {
        case error: Throwable => Left(Failures.describe(error))
      } finally System.setOut(out)
    running.remove(this)
    Thread.interrupted()
    offer(Output(done = true, failure = outcome.left.toOption, value = outcome.toOption.flatten))
    open = false
  }

  private def offer(output: Output): Boolean = {
    while (open && !outputs.offer(output, 100, TimeUnit.MILLISECONDS)) {}
    open
  }

  /** Threads that the cell starts inherit this stream, and may print after the cell has ended. */
  private def printer(afterwards: PrintStream, wrap: String => Output): PrintStream = {
    val writer = new java.io.Writer {
      override def write(characters: Array[Char], offset: Int, length: Int): Unit = {
        val text = new String(characters, offset, length)
        if (!offer(wrap(text))) afterwards.print(text)
      }
      override def flush(): Unit = ()
      override def close(): Unit = ()
    }
    val bytes = WriterOutputStream.builder.setWriter(writer).setCharset(UTF_8)
    new PrintStream(bytes.setWriteImmediately(true).get, true, UTF_8)
  }
}

object RunningCell {
  private val PatientAttempts = 15
  private val current = new DynamicVariable[Option[RunningCell]](None)
  private val running = new ConcurrentLinkedDeque[RunningCell]
  private val calls = new AtomicInteger

  private final case class Call(id: Int, name: String, arguments: Seq[Any])

  private final case class Output(
      stdout: Option[String] = None,
      stderr: Option[String] = None,
      table: Option[Table] = None,
      html: Option[String] = None,
      call: Option[Call] = None,
      done: Boolean = false,
      failure: Option[Failure] = None,
      value: Option[String] = None
  )

  /** Show a DataFrame as a table, and anything else as text. */
  def display(value: Any, summary: Boolean = false, rows: Int = Tables.DefaultRows): Unit =
    value match {
      case data: Dataset[_] if data.isStreaming => LiveTables.start(data, summary, rows)
      case data: Dataset[_] =>
        val shown = if (summary) data.summary() else data
        val table = Output(table = Some(Tables.sample(shown, rows)))
        if (!current.value.exists(_.offer(table))) shown.show(rows)
      case files: Seq[_] if files.nonEmpty && files.forall(_.isInstanceOf[FileInfo]) =>
        display(SparkSession.active.createDataFrame(files.collect { case f: FileInfo => f }))
      case files: Array[FileInfo] => display(files.toList)
      case _                      => println(value)
    }

  def displayHTML(html: String): Unit = cellOfThread.foreach(_.offer(Output(html = Some(html))))

  implicit final class DisplayMethod(data: Dataset[_]) {
    def display(): Unit = RunningCell.display(data)
  }

  /** Have Python make a call such as `dbutils.widgets.get`, so that both languages agree. */
  def callPython(name: String, arguments: Any*): JsonNode = {
    val call = Call(calls.incrementAndGet(), name, arguments)
    val reply = Json.parse(cellOfThread.flatMap(_.ask(call)).getOrElse {
      throw new CosmosException(s"$name works only while a cell runs. Keep its result in a val.")
    })
    if (reply.has("value")) reply.get("value")
    else throw new RelayedException(reply.get("kind").asText, reply.get("message").asText)
  }

  /** A thread of a pool may have been started by a cell that has ended. */
  private def cellOfThread: Option[RunningCell] =
    current.value.filter(_.open).orElse(Option(running.peek))
}
