// The code for the connector's own API, which is the JVM's. Python reaches it through Py4J.
import { hostTextBlock, indent } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import type { IGestureRequest } from '../gestures/request';
import { clusterName } from './settings';

export const JVM_IMPORTS = {
  python: [],
  scala: [
    'import com.datastax.spark.connector._',
    'import com.datastax.spark.connector.cql.CassandraConnector',
    'import org.apache.spark.SparkConf'
  ]
} as const;

/** A function whose body has `conf`, the account's settings, and in Python the package `api`. */
export function withAccount(
  request: IGestureRequest,
  { language }: HostSyntax,
  signature: string,
  body: readonly string[]
): string {
  const own = `conf.getAllWithPrefix("${clusterName(request.link)}/")`;
  const opening =
    language === 'python'
      ? [
          'api = spark._jvm.com.datastax.spark.connector',
          'conf = spark._jvm.SparkConf().setAll(spark._jsparkSession.conf().getAll())',
          `for setting in ${own}:`,
          '    conf.set(setting._1(), setting._2())'
        ]
      : ['val conf = new SparkConf().setAll(spark.conf.getAll)', `conf.setAll(${own})`];
  const block = indent([...opening, ...body].join('\n'), language);
  return language === 'python'
    ? `def ${signature}:\n${block}`
    : `def ${signature}: Unit = {\n${block}\n}`;
}

export function defineRunCql(request: IGestureRequest, syntax: HostSyntax): string {
  return syntax.language === 'python'
    ? withAccount(request, syntax, 'run_cql(statement)', [
        'session = api.cql.CassandraConnector.apply(conf).openSession()',
        'try:\n    session.execute(statement)\nfinally:\n    session.close()'
      ])
    : withAccount(request, syntax, 'runCql(statement: String)', [
        'CassandraConnector(conf).withSessionDo(_.execute(statement))'
      ]);
}

/** @param tail Code for the end of the statement. */
export function runCql(statement: string, { language }: HostSyntax, tail?: string): string {
  const text = [hostTextBlock(statement, language), tail].filter(Boolean).join(' + ');
  return `${language === 'python' ? 'run_cql' : 'runCql'}(${text})`;
}
