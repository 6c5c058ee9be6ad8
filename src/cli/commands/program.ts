import { Command, type CommandUnknownOpts } from '@commander-js/extra-typings';

import { withoutSecrets } from '../../core/common/secrets';
import { VERSION } from '../../service/common/version';
import { cqlshLineCommand, estimateCommand } from '../cassandra/commands';
import { lsCommand, previewCommand, schemaCommand } from './browse';
import { checkCommand } from './check';
import { convertCommand } from './convert';
import { createCommand } from './create';
import { doctorCommand } from './doctor';
import { generateCommand } from './generate';
import { importCommand } from './import';
import { linkCommand } from './link';
import { runCommand } from './run';
import { sandboxCommand } from './sandbox';
import { serviceCommand } from './service';
import { storeCommand } from './store';

export function createProgram(): CommandUnknownOpts {
  const program = new Command('cosmos-gestures')
    .description('Azure Cosmos DB for Spark notebooks')
    .version(VERSION);
  // Listed for the help alone: Python starts JupyterLab without coming here.
  program.command('lab').argument('[args...]').description('open JupyterLab');
  for (const create of [
    linkCommand,
    lsCommand,
    createCommand,
    importCommand,
    previewCommand,
    schemaCommand,
    generateCommand,
    checkCommand,
    convertCommand,
    runCommand,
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
