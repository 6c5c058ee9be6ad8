package cosmosgestures.internals

import org.apache.spark.sql.catalyst.catalog.{CatalogTable, ExternalCatalog}

/** Microsoft's catalog applies a table's properties to its container. Spark's only keeps them. */
private[internals] object TableProperties {

  /** What to tell the user once this call to the catalog has succeeded. */
  def notice(catalog: ExternalCatalog, method: String, arguments: Array[AnyRef]): Option[String] =
    arguments.headOption.flatMap {
      case table: CatalogTable if table.provider.exists(_.toLowerCase.startsWith("cosmos.")) =>
        val name = table.identifier.table
        val before =
          if (method == "alterTable") catalog.getTable(table.database, name).properties.toSet
          else Set.empty[(String, String)]
        val after = table.properties.toSet
        val changed = ((after -- before) ++ (before -- after)).map(_._1).toSeq.sorted
        Some(changed).filter(_.nonEmpty).map { names =>
          s"The container was not changed: TBLPROPERTIES (${names.mkString(", ")}) are kept only " +
            s"in the definition of the table $name. Change a container's throughput and other " +
            "settings in the Azure portal, or with the Azure CLI."
        }
      case _ => None
    }
}
