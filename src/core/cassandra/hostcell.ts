// Cassandra's cells in Python and Scala.
import { indent } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, takesDataFrame, type IGestureRequest } from '../gestures/request';
import { shapingCalls } from '../gestures/shaping';
import { showRows } from '../gestures/statements';
import { COUNT, aggregationOf } from './aggregate';
import { raiseThroughput, schemaStatements } from './ddl';
import { deleteStatements } from './delete';
import { READER, WRITER, columnList, optionCalls, writeStatements } from './frames';
import { JVM_IMPORTS, defineRunCql, runCql } from './jvm';
import { loadShaping } from './loaded';
import { noteFor } from './notes';
import { valuesOf } from './parameters';

interface IParts {
  readonly imports?: readonly string[];
  /** Stands above the comment. */
  readonly helper?: string;
  readonly statements: readonly string[];
}

export function hostCell(request: IGestureRequest, syntax: HostSyntax): string {
  const { imports = [], helper = '', statements } = partsOf(request, syntax);
  const [first = '', ...rest] = statements;
  const note = syntax.comment(noteFor(request));
  return layOutCell(request, syntax.language, [imports, helper, [note, first], ...rest]);
}

function partsOf(request: IGestureRequest, syntax: HostSyntax): IParts {
  const { gesture, dataFrame = DEFAULT_DATA_FRAME } = request;
  const isScala = syntax.language === 'scala';
  const load = [...optionCalls(request, syntax, 'read'), 'load()'];
  const imports = JVM_IMPORTS[syntax.language];
  const withCql = (statements: string[]): IParts => ({
    imports,
    helper: defineRunCql(request, syntax),
    statements
  });
  const schemaChange = (): string[] =>
    schemaStatements(request).map(statement => runCql(statement, syntax));

  if (takesDataFrame(gesture)) {
    return { statements: writeStatements(request, syntax) };
  }
  switch (gesture) {
    case 'load': {
      const shaping = loadShaping(request);
      const steps = shapingCalls(shaping, syntax);
      const notes = shaping?.notes.map(note => syntax.comment(note)) ?? [];
      const chain = syntax.chain(dataFrame, READER, [...load, ...steps.calls]);
      return {
        imports: steps.imports,
        statements: [[...notes, chain].join('\n'), showRows(request, dataFrame)]
      };
    }
    case 'aggregate': {
      const { groups, totals } = aggregationOf(request);
      const expressions = totals.map(total => `expr(${syntax.string(total)})`).join(',\n');
      const steps = [
        // Or Spark would ask the server for the count, which Cosmos DB may refuse.
        ...(groups.length === 0 ? ['persist()'] : []),
        `groupBy(${columnList(groups, syntax)})`,
        `agg(\n${indent(expressions, syntax.language)}\n)`,
        `orderBy(desc("${COUNT}"))`
      ];
      return {
        imports: [
          isScala
            ? 'import org.apache.spark.sql.functions.{desc, expr}'
            : 'from pyspark.sql.functions import desc, expr'
        ],
        statements: [
          syntax.chain(dataFrame, READER, [...load, ...steps]),
          showRows(request, dataFrame)
        ]
      };
    }
    case 'delete':
      return {
        imports: isScala
          ? [
              ...imports,
              'import com.datastax.spark.connector.writer.{SqlRowWriter, WriteConf}'
            ].sort()
          : [],
        statements: deleteStatements(request, syntax)
      };
    case 'copy': {
      const write = optionCalls(request, syntax, 'write', valuesOf(request).name);
      const copy = syntax.chain(undefined, READER, [
        ...load,
        WRITER,
        ...write,
        'mode("append")',
        'save()'
      ]);
      return withCql([...schemaChange(), copy]);
    }
    case 'raise-throughput':
      return withCql(raiseThroughput(request, syntax));
    default:
      return withCql(schemaChange());
  }
}
