package cosmosgestures

import org.apache.spark.sql.execution.streaming

/** Every use of Spark's private parts. `Line` has those that differ between its versions. */
package object internals {
  // Spark's public providers of streams are declared with these three.
  type Offset = streaming.Offset
  type Sink = streaming.Sink
  type Source = streaming.Source
}
