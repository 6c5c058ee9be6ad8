package com.azure.cosmos.spark

import cosmosgestures.sources.AccountCatalog

/** Our catalog, under the name by which cells register Microsoft's. */
class CosmosCatalog extends AccountCatalog
