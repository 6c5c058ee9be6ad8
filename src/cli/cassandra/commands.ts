import { Command, Option } from '@commander-js/extra-typings';

import { SHELLS, cqlshCommand } from '../../core/cassandra/cqlsh';
import { planThroughput, type IPlan } from '../../core/cassandra/planner';
import { GesturesError } from '../../core/common/errors';
import { quoted } from '../../core/common/text';
import { Connection } from '../common/connection';
import { jsonOption, positiveInteger, positiveNumber } from '../common/options';
import { printNote, printResult } from '../common/output';

const count = positiveInteger(9);

function describePlan(
  { requestUnitsPerSecond, operationsPerSecond, settings }: IPlan,
  operation: string
): string {
  const listed = (title: string, values: Record<string, string>): string =>
    [
      `\nSettings that fit, on ${title}:`,
      ...Object.entries(values).map(pair => pair.join(' '))
    ].join('\n');
  return [
    `${requestUnitsPerSecond} RU/s, for ${operationsPerSecond} ${operation}s a second`,
    ...(settings ? [listed('Spark 3', settings.spark3), listed('Spark 2', settings.spark2)] : [])
  ].join('\n');
}

export function estimateCommand() {
  return new Command('estimate')
    .description('the RU/s that a Cassandra job draws, and the settings that fit a budget')
    .requiredOption('--workers <n>', 'Spark workers', count)
    .addOption(
      new Option('--concurrent-writes <n>', 'writes under way at once').argParser(count).default(1)
    )
    .addOption(
      new Option('--concurrent-reads <n>', 'for a job that reads')
        .argParser(count)
        .conflicts('concurrentWrites')
    )
    .option('--connections <n>', 'connections of each executor', count, 1)
    .option('--cores <n>', 'tasks that each worker runs at once', count, 1)
    .option(
      '--latency <ms>',
      'of one operation (default: 10 for a write, 3 for a read)',
      positiveNumber
    )
    .option(
      '--request-charge <ru>',
      'of one operation, as measured (default: 5 for a write, 1 for a read)',
      positiveNumber
    )
    .option('--row-kb <kb>', 'the size of a row', positiveNumber, 1)
    .option(
      '--throughput <ru/s>',
      "the table's or the keyspace's, to get the settings that fit",
      positiveNumber
    )
    .addOption(jsonOption())
    .action(options => {
      const { concurrentReads, concurrentWrites, latency, throughput } = options;
      const operation = concurrentReads === undefined ? 'write' : 'read';
      const concurrency = concurrentReads ?? concurrentWrites;
      const plan = planThroughput({
        ...options,
        operation,
        concurrency,
        latencyMs: latency,
        budget: throughput
      });
      plan.warnings.forEach(warning => printNote(`warning: ${warning}`));
      printResult(options, plan, () => describePlan(plan, operation));
    });
}

export function cqlshLineCommand() {
  return new Command('cqlsh')
    .description('print the command that opens cqlsh on a Cassandra linked service')
    .argument('<link>')
    .addOption(
      new Option('--shell <shell>')
        .choices(SHELLS)
        .default(process.platform === 'win32' ? 'powershell' : 'posix')
    )
    .option('--no-validate', "do not check the server's certificate")
    .addOption(jsonOption())
    .action(async (name, options) => {
      using service = await Connection.open();
      const link = await service.call('links/describe', { name });
      if (link.api !== 'cassandra') {
        throw new GesturesError('invalid', `${quoted(name)} is not a Cassandra account.`);
      }
      const line = cqlshCommand(link, options);
      printResult(options, line, () => line.command);
      if (line.variable) {
        printNote(`It reads the key from the environment variable ${line.variable}.`);
      }
    });
}
