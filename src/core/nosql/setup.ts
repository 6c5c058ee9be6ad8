import { HostSyntax } from '../code/syntax';
import { REDACTION_PATTERN } from '../common/secrets';
import { EXTENSION_SETUP } from '../gestures/connectorsetup';
import type { ISetupCell } from '../gestures/generator';
import { hostLanguageOf, layOutCell, notebookLanguageOf } from '../gestures/layout';
import type { ISetupRequest } from '../gestures/request';
import { TARGETS, buildOn } from '../targets';
import { catalogName, connectionFor, registerCatalog, usesFabricToken } from './connection';

const FABRIC_SIGN_IN = 'com.azure.cosmos.spark:fabric-cosmos-spark-auth_3:1.1.0';

export function noSqlSetup(request: ISetupRequest): ISetupCell | undefined {
  const { target, link } = request;
  switch (TARGETS[target].setup) {
    case undefined:
      return undefined;
    case 'extension':
      return EXTENSION_SETUP;
    case 'configure-magic':
      return { source: configureCell(request), key: `${target}:${packagesFor(request)}` };
    case 'session-builder':
    case 'cluster-library':
      return { source: catalogCell(request), key: `${target}:${link.name}` };
  }
}

/** The Maven coordinates that the target needs, between commas. */
export function packagesFor(request: ISetupRequest): string {
  const { target, sparkBuild } = request;
  const build = buildOn(target, sparkBuild);
  const version = TARGETS[target].connectorVersion ?? '';
  const connector = `com.azure.cosmos.spark:azure-cosmos-spark_${build}:${version}`;
  return usesFabricToken(request) ? `${connector},${FABRIC_SIGN_IN}` : connector;
}

function configureCell(request: ISetupRequest): string {
  const conf = {
    'spark.jars.packages': packagesFor(request),
    'spark.redaction.regex': REDACTION_PATTERN
  };
  return `%%configure -f\n${JSON.stringify({ conf }, undefined, 2)}`;
}

function catalogCell(request: ISetupRequest): string {
  const { magics, setup } = TARGETS[request.target];
  const syntax = new HostSyntax(magics ? notebookLanguageOf(request) : hostLanguageOf(request));
  const { imports, comments, options } = connectionFor(request, syntax);
  const registration = [
    ...['Spark SQL reaches the account through this catalog.', ...comments].map(text =>
      syntax.comment(text)
    ),
    registerCatalog(catalogName(request.link), options, syntax)
  ];
  const catalog = request.withoutCatalog ? [] : registration;
  if (setup === 'cluster-library') {
    const library = [
      syntax.comment('Install this Maven library on the cluster, built for its Spark version:'),
      syntax.comment(packagesFor(request))
    ];
    return layOutCell(request, syntax.language, [library, catalog]);
  }
  const isPython = syntax.language === 'python';
  const session = [
    syntax.comment('If Spark is running already, start it with these two settings instead.'),
    syntax.chain('spark', isPython ? 'SparkSession.builder' : 'SparkSession.builder()', [
      syntax.setting('config', 'spark.jars.packages', packagesFor(request)),
      syntax.setting('config', 'spark.redaction.regex', REDACTION_PATTERN),
      'getOrCreate()'
    ])
  ];
  const sessionImport = isPython
    ? 'from pyspark.sql import SparkSession'
    : 'import org.apache.spark.sql.SparkSession';
  return layOutCell(request, syntax.language, [
    request.withoutCatalog ? [] : imports,
    sessionImport,
    session,
    catalog
  ]);
}
