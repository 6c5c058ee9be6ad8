package cosmosgestures.cassandra

import java.lang.reflect.{InvocationTargetException, Method, Proxy}
import java.util.concurrent.CompletionStage

import com.datastax.oss.driver.api.core.CqlSession
import com.datastax.oss.driver.api.core.cql.AsyncResultSet
import com.datastax.spark.connector.cql._
import org.apache.spark.TaskContext

/** The connector's own sessions, but with requests that wait when they are refused, and give up.
  *
  * A retry policy cannot do that: the driver asks none about counters and list appends, and the
  * connector sends again whatever a policy lets fail.
  */
object BackOffConnectionFactory extends CassandraConnectionFactory {
  override def createSession(conf: CassandraConnectorConf): CqlSession = {
    def retries = new Retries(conf.queryRetryCount, Option(TaskContext.get))
    intercept(classOf[CqlSession], DefaultConnectionFactory.createSession(conf)) {
      case ("execute", send)      => retries.blocking(send)
      case ("executeAsync", send) => paging(retries, send)
    }
  }

  private def paging(retries: Retries, send: () => AnyRef): CompletionStage[AsyncResultSet] =
    retries.async(
      () => send().asInstanceOf[CompletionStage[AsyncResultSet]],
      (page: AsyncResultSet) =>
        intercept(classOf[AsyncResultSet], page) { case ("fetchNextPage", fetch) =>
          paging(retries, fetch)
        }
    )

  /** `target`, with `handler` around the methods whose names it takes. */
  private def intercept[T <: AnyRef](kind: Class[T], target: T)(
      handler: PartialFunction[(String, () => AnyRef), AnyRef]
  ): T = {
    def invoke(proxy: Any, method: Method, args: Array[AnyRef]): AnyRef = {
      val call = () =>
        try method.invoke(target, args: _*)
        catch { case failed: InvocationTargetException => throw failed.getCause }
      if (method.getName == "equals") Boolean.box(args(0) eq proxy.asInstanceOf[AnyRef])
      else handler.lift(method.getName -> call).getOrElse(call())
    }
    kind.cast(Proxy.newProxyInstance(kind.getClassLoader, Array(kind), invoke(_, _, _)))
  }
}
