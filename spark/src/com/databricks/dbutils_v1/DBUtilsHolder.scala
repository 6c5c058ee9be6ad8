package com.databricks.dbutils_v1

/** Where Scala code on Databricks imports `dbutils` from. */
object DBUtilsHolder {
  val dbutils: cosmosgestures.utilities.dbutils.type = cosmosgestures.utilities.dbutils
}
