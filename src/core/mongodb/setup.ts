import type { HostSyntax } from '../code/syntax';
import { REDACTION_PATTERN } from '../common/secrets';
import { connectorSetup, localConnect, versionsOn } from '../gestures/connectorsetup';
import type { ISetupCell } from '../gestures/generator';
import type { ISetupRequest } from '../gestures/request';
import { secretOn } from '../gestures/secretstores';
import { TARGETS } from '../targets';
import { URI } from './catalogue';

/** The connector for a target's Spark and Scala, and then the jars that it needs. */
export function mongoJars(request: Pick<ISetupRequest, 'target' | 'sparkBuild'>): string[] {
  const { spark, scala } = versionsOn(request);
  const connector = `org.mongodb.spark:mongo-spark-connector_${scala}`;
  if (spark.startsWith('2')) {
    return [`${connector}:2.4.4`, 'org.mongodb:mongo-java-driver:3.12.5'];
  }
  // No target that takes files has Spark 4, so Maven finds its driver.
  const driver = ['mongodb-driver-sync', 'mongodb-driver-core', 'bson', 'bson-record-codec'];
  return spark.startsWith('3')
    ? [`${connector}:10.5.0`, ...driver.map(name => `org.mongodb:${name}:5.1.4`)]
    : [`${connector}:11.1.0`];
}

export function mongoSetup(request: ISetupRequest): ISetupCell {
  const jars = mongoJars(request);
  return connectorSetup(request, {
    packages: jars.slice(0, 1),
    jars,
    conf: { 'spark.redaction.regex': REDACTION_PATTERN },
    configuration: syntax => [[], signIn(request, syntax).comments]
  });
}

/** The call by which a reader or a writer gets the connection string, and what stands above it. */
export function signIn(
  request: ISetupRequest,
  syntax: HostSyntax
): { imports: string[]; comments: string[]; call: string } {
  if (TARGETS[request.target].isLocal) {
    const { imports, code } = localConnect(request.link.name, syntax);
    return {
      imports,
      comments: [],
      call: `options(${syntax.language === 'python' ? '**' : ''}${code})`
    };
  }
  const { code, advice, imports } = secretOn(request, syntax.language);
  return {
    imports: imports ? [imports] : [],
    comments: [syntax.comment(advice.replace("account's key", "account's connection string"))],
    call: syntax.setting('option', TARGETS[request.target].isSpark2 ? 'uri' : URI, { code })
  };
}
