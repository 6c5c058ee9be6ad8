import { indent } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import type { IGestureRequest } from '../gestures/request';
import { columnsOf } from './columns';
import { primaryKeyOf } from './cql';
import { READER, columnList, optionCalls } from './frames';
import { withAccount } from './jvm';
import { tuningFor } from './options';
import { namesIn, valuesOf } from './parameters';

/** Spark finds the rows' keys, and its tasks send one DELETE for each. */
export function deleteStatements(request: IGestureRequest, syntax: HostSyntax): string[] {
  const { link, container } = request;
  const { where = 'false', columns } = valuesOf(request);
  const key = primaryKeyOf(columnsOf(request));
  const texts = (names: readonly string[]): string =>
    names.map(name => syntax.string(name)).join(', ');
  const table = texts([link.database, container.name]);
  const tuning = tuningFor(request, 'write').map(([name, value]) =>
    syntax.setting('conf.set', name, value)
  );
  const keys = syntax.chain('keys', READER, [
    ...optionCalls(request, syntax, 'read'),
    'load()',
    'filter(condition)',
    `select(${columnList(key, syntax)})`
  ]);

  if (syntax.language === 'scala') {
    const args = [
      table,
      `SomeColumns(${texts(namesIn(columns))})`,
      `SomeColumns(${texts(key)})`,
      'WriteConf.fromSparkConf(conf)'
    ];
    return [
      `val deleteCondition = ${syntax.string(where)}`,
      withAccount(request, syntax, 'deleteWhere(condition: String)', [
        ...tuning,
        keys,
        `keys.rdd.deleteFromCassandra(\n${indent(args.join(',\n'), 'scala')}\n)(CassandraConnector(conf), SqlRowWriter.Factory)`
      ]),
      'deleteWhere(deleteCondition)'
    ];
  }
  const selector = (names: readonly string[]): string =>
    `api.SomeColumns.seqToSomeColumns(spark._jvm.PythonUtils.toSeq([${texts(names)}]))`;
  const args = [
    table,
    selector(namesIn(columns)),
    selector(key),
    'api.writer.WriteConf.fromSparkConf(conf)',
    'api.cql.CassandraConnector.apply(conf)',
    'getattr(getattr(api.writer, "SqlRowWriter$Factory$"), "MODULE$")'
  ];
  return [
    `delete_condition = ${syntax.string(where)}`,
    withAccount(request, syntax, 'delete_where(condition)', [
      ...tuning,
      keys,
      `api.RDDFunctions(keys._jdf.rdd()).deleteFromCassandra(\n${indent(args.join(',\n'), 'python')},\n)`
    ]),
    'delete_where(delete_condition)'
  ];
}
