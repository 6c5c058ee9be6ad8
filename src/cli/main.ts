import { CommanderError } from '@commander-js/extra-typings';

import { messageOf } from '../core/common/errors';
import { createProgram } from './commands/program';
import { printNote } from './common/output';

const EXIT_USAGE = 2;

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
