package com.microsoft.azure.cosmos.analytics.spark.connector.datasource

import org.apache.spark.sql.{DataFrame, SparkSession}

/** Synapse's entry to time travel, under its name, so that cells written for it run here. */
object CosmosOlapTimeTravel {
  def load(options: Map[String, String]): DataFrame = reader.options(options).load()

  def load(options: java.util.Map[String, String]): DataFrame = reader.options(options).load()

  private def reader = SparkSession.active.read.format("cosmos.olap")
}
