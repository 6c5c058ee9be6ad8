import { HostSyntax } from '../code/syntax';
import { REDACTION_PATTERN } from '../common/secrets';
import { DELTA_SETTINGS, EXTENSION_SETUP, libraryAdvice } from '../gestures/connectorsetup';
import type { ISetupCell } from '../gestures/generator';
import { hostLanguageOf, layOutCell, notebookLanguageOf } from '../gestures/layout';
import { packagesFor } from '../gestures/libraries';
import type { ISetupRequest } from '../gestures/request';
import { TARGETS, runtimeOf } from '../targets';
import { catalogName, connectionFor, registerCatalog } from './connection';
import { PORTABLE_TIMES } from './writetimes';

export function noSqlSetup(request: ISetupRequest): ISetupCell | undefined {
  const { target, link } = request;
  switch (TARGETS[target].setup) {
    case undefined:
      return undefined;
    case 'extension':
      return EXTENSION_SETUP;
    case 'configure-magic':
      return { source: configureCell(request), key: `${target}:${packagesFor(request).join()}` };
    case 'session-builder':
    case 'cluster-library':
      return { source: catalogCell(request), key: `${target}:${link.name}` };
  }
}

function configureCell(request: ISetupRequest): string {
  const conf = {
    'spark.jars.packages': packagesFor(request).join(),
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
    registerCatalog(
      catalogName(request.link),
      [...options, ...Object.entries(PORTABLE_TIMES)],
      syntax
    )
  ];
  const catalog = request.withoutCatalog ? [] : registration;
  if (setup === 'cluster-library') {
    const library = libraryAdvice(request, packagesFor(request)).map(text => syntax.comment(text));
    return layOutCell(request, syntax.language, [library, catalog]);
  }
  const isPython = syntax.language === 'python';
  const delta = request.gesture === 'mirror' ? (runtimeOf(request).libraries.delta ?? []) : [];
  const settings = [
    [
      'spark.jars.packages',
      [...packagesFor(request), ...delta, ...(request.otherPackages ?? [])].join()
    ],
    ['spark.redaction.regex', REDACTION_PATTERN],
    ...(delta.length > 0 ? DELTA_SETTINGS : [])
  ] as const;
  const session = [
    syntax.comment('If Spark is running already, start it with these settings instead.'),
    syntax.chain('spark', isPython ? 'SparkSession.builder' : 'SparkSession.builder()', [
      ...settings.map(([name, value]) => syntax.setting('config', name, value)),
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
