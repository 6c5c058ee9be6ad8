// The set-up of a connector that comes from Maven: what Cassandra's and MongoDB's have in common.
import { HostSyntax } from '../code/syntax';
import { TARGETS } from '../targets';
import type { ISetupCell } from './generator';
import { hostLanguageOf, layOutCell, notebookLanguageOf } from './layout';
import { packagesFor, workingRuntime } from './libraries';
import type { ISetupRequest } from './request';

const LAKE_FOLDER = 'abfss://<filesystem>@<account>.dfs.core.windows.net/jars';

export const EXTENSION_SETUP: ISetupCell = { source: '%load_ext cosmos_gestures', key: 'local' };

export const CONNECT_NOTE =
  'Fetches the connector on first use, and signs in through the linked service.';

/** What a Spark of one's own needs for Delta tables, beside the package. */
export const DELTA_SETTINGS = [
  ['spark.sql.extensions', 'io.delta.sql.DeltaSparkSessionExtension'],
  ['spark.sql.catalog.spark_catalog', 'org.apache.spark.sql.delta.catalog.DeltaCatalog']
] as const;

interface IConnectorSetup {
  /** Maven coordinates beside those of the runtime's connector. */
  readonly extras?: readonly string[];
  /** Settings that hold no secret, and must be there when Spark starts. */
  readonly conf?: Readonly<Record<string, string>>;
  /** What hand-written Scala cells usually import. */
  readonly scalaImports?: readonly string[];
  /** The paragraphs that configure the session on a cluster. The first holds the imports. */
  readonly configuration: (syntax: HostSyntax) => readonly (string | readonly string[])[];
}

/** The call that, on `local`, loads a linked service's connector and gives its options. */
export function localConnect(
  link: string,
  syntax: HostSyntax
): { imports: string[]; code: string } {
  return syntax.language === 'python'
    ? {
        imports: ['import cosmos_gestures'],
        code: `cosmos_gestures.connect(${syntax.string(link)})`
      }
    : { imports: [], code: `cosmosgestures.Links.connect(${syntax.string(link)})` };
}

/** The lines that say what to install, where libraries belong to a cluster. */
export function libraryAdvice(request: ISetupRequest, packages: readonly string[]): string[] {
  const { clusterAdvice } = TARGETS[request.target];
  return [
    ...(clusterAdvice ? [clusterAdvice] : []),
    `Install this Maven library on the cluster. It is built for runtime ${workingRuntime(request).id}:`,
    ...packages
  ];
}

export function connectorSetup(request: ISetupRequest, connector: IConnectorSetup): ISetupCell {
  const { target, link } = request;
  const { setup } = TARGETS[target];
  const { extras = [], conf = {} } = connector;
  const packages = [...packagesFor(request), ...extras];
  // Before the extension has loaded, a notebook has only its own language.
  const syntax = new HostSyntax(
    setup === 'extension' ? notebookLanguageOf(request) : hostLanguageOf(request)
  );
  const usual = syntax.language === 'scala' ? (connector.scalaImports ?? []) : [];
  const cell = (
    paragraphs: readonly (string | readonly string[])[],
    before?: ISetupCell
  ): ISetupCell => ({
    source: layOutCell(request, syntax.language, paragraphs),
    key: `${target}:${link.name}`,
    before
  });
  const configure = (content: object): ISetupCell => ({
    source: `%%configure -f\n${JSON.stringify(content, undefined, 2)}`,
    key: `${target}:${packages.join()}`
  });
  if (setup === 'extension') {
    const { imports, code } = localConnect(link.name, syntax);
    return cell([imports, [syntax.comment(CONNECT_NOTE), code], usual], EXTENSION_SETUP);
  }
  const [own = [], ...body] = connector.configuration(syntax);
  const imports = [usual, own].flat();
  const comments = (...lines: string[]): string[] => lines.map(line => syntax.comment(line));
  const settings = {
    'spark.jars.packages': [...packages, ...(request.otherPackages ?? [])].join(),
    ...conf
  };
  switch (setup) {
    case undefined: {
      // Synapse takes files, and so must be given every jar.
      const jars = [...(workingRuntime(request).libraries[link.api] ?? []), ...extras];
      const files = jars.map(jar => `${LAKE_FOLDER}/${jar.split(':').slice(1).join('-')}.jar`);
      const note = comments(
        '%%configure names these Maven jars. Upload them to the data lake:',
        ...jars
      );
      const hasConf = Object.keys(conf).length > 0;
      return cell([imports, note, ...body], configure({ jars: files, ...(hasConf && { conf }) }));
    }
    case 'configure-magic':
      return cell([imports, ...body], configure({ conf: settings }));
    case 'cluster-library': {
      const pairs = Object.entries(conf).map(pair => pair.join(' '));
      const note = comments(
        ...libraryAdvice(request, packages),
        ...(pairs.length > 0 ? ["Add this to the cluster's Spark config:", ...pairs] : [])
      );
      return cell([imports, note, ...body]);
    }
    case 'session-builder': {
      const isPython = syntax.language === 'python';
      const sessionImport = isPython
        ? 'from pyspark.sql import SparkSession'
        : 'import org.apache.spark.sql.SparkSession';
      const session = [
        ...comments('If Spark is running already, start it with these settings instead.'),
        syntax.chain('spark', isPython ? 'SparkSession.builder' : 'SparkSession.builder()', [
          ...Object.entries(settings).map(([name, value]) => syntax.setting('config', name, value)),
          'getOrCreate()'
        ])
      ];
      return cell([[imports, sessionImport].flat(), session, ...body]);
    }
  }
}
