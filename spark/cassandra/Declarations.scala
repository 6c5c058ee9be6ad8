// As much of the connector as we call, so that the build needs no download. None of it is packed.

package com.datastax.oss.driver.api.core {
  trait CqlSession
  class NoNodeAvailableException extends RuntimeException

  package cql {
    trait AsyncResultSet
  }

  package servererrors {
    class OverloadedException extends RuntimeException
  }
}

package com.datastax.spark.connector.cql {
  import com.datastax.oss.driver.api.core.CqlSession

  abstract class CassandraConnectorConf {
    def queryRetryCount: Int
  }

  trait CassandraConnectionFactory extends Serializable {
    def createSession(conf: CassandraConnectorConf): CqlSession
  }

  object DefaultConnectionFactory extends CassandraConnectionFactory {
    override def createSession(conf: CassandraConnectorConf): CqlSession = ???
  }
}
