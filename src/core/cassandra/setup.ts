import { indent } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { connectorSetup } from '../gestures/connectorsetup';
import type { ISetupCell } from '../gestures/generator';
import type { ISetupRequest } from '../gestures/request';
import { secretOn } from '../gestures/secretstores';
import { TARGETS } from '../targets';
import {
  CATALOG_CLASS,
  HELPER_LIBRARY,
  HELPER_PACKAGE,
  accountSettings,
  clusterName
} from './settings';

const SCALA_IMPORTS = [
  'import com.datastax.spark.connector._',
  'import com.datastax.spark.connector.cql.CassandraConnector',
  'import org.apache.spark.sql.cassandra._'
];

export function cassandraSetup(request: ISetupRequest): ISetupCell {
  const needsHelper = TARGETS[request.target].isSpark2 && !request.link.isPlainServer;
  return connectorSetup(request, {
    extras: needsHelper ? [HELPER_LIBRARY] : [],
    scalaImports: needsHelper ? [...SCALA_IMPORTS, `import ${HELPER_PACKAGE}._`] : SCALA_IMPORTS,
    configuration: syntax => configuration(request, syntax)
  });
}

function configuration(request: ISetupRequest, syntax: HostSyntax): string[][] {
  const { link, target } = request;
  const { language } = syntax;
  const secret = secretOn(request, language);
  const settings = accountSettings(link, target, secret);
  const hasSecret = settings.some(([, value]) => value === secret);
  const cluster = clusterName(link);
  const listed = syntax.mapBlock(settings);
  const both = indent(
    `spark.conf.set(name, value)\nspark.conf.set("${cluster}/" + name, value)`,
    language
  );
  const note = syntax.comment(
    "Once for the session, and once under this account's name, which cells ask for."
  );
  const loop =
    language === 'python'
      ? [`for name, value in ${listed}.items():`, indent(note, language), both]
      : [`${listed}.foreach { case (name, value) =>`, indent(note, language), both, '}'];
  const catalog = syntax.setting('spark.conf.set', `spark.sql.catalog.${cluster}`, CATALOG_CLASS);
  return [
    hasSecret && secret.imports ? [secret.imports] : [],
    [...(hasSecret ? [syntax.comment(secret.advice)] : []), ...loop],
    TARGETS[target].isSpark2 ? [] : [catalog]
  ];
}
