import { Command, CommanderError, type CommandUnknownOpts } from '@commander-js/extra-typings';

import { messageOf } from '../core/errors';
import { withoutSecrets } from '../core/secrets';
import { VERSION } from '../service/version';
import { lsCommand, previewCommand, schemaCommand } from './commands/browse';
import { cqlshLineCommand, estimateCommand } from './commands/cassandra';
import { checkCommand } from './commands/check';
import { convertCommand } from './commands/convert';
import { doctorCommand } from './commands/doctor';
import { generateCommand } from './commands/generate';
import { importCommand } from './commands/import';
import { linkCommand } from './commands/link';
import { sandboxCommand } from './commands/sandbox';
import { serviceCommand } from './commands/service';
import { storeCommand } from './commands/store';
import { printNote } from './output';

const EXIT_USAGE = 2;

function createProgram(): CommandUnknownOpts {
  const program = new Command('cosmos-gestures')
    .description('Azure Cosmos DB for Spark notebooks')
    .version(VERSION);
  // Listed for the help alone: Python starts JupyterLab without coming here.
  program.command('lab').argument('[args...]').description('open JupyterLab');
  for (const create of [
    linkCommand,
    lsCommand,
    importCommand,
    previewCommand,
    schemaCommand,
    generateCommand,
    checkCommand,
    convertCommand,
    storeCommand,
    estimateCommand,
    cqlshLineCommand,
    sandboxCommand,
    doctorCommand
  ]) {
    program.addCommand(create());
  }
  return throwOnMisuse(program.addCommand(serviceCommand(), { hidden: true }));
}

function throwOnMisuse(command: CommandUnknownOpts): CommandUnknownOpts {
  command.commands.forEach(throwOnMisuse);
  return command.exitOverride().configureOutput({
    // Commander repeats what it did not understand, which may be a pasted connection string.
    outputError: (text, write) => write(withoutSecrets(text).replace(/('--[\w-]+=)[^']*/g, '$1…'))
  });
}

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : 1)
);

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  } else {
    printNote(`error: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
