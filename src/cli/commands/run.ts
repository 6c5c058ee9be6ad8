import path from 'node:path';

import { Command, InvalidArgumentError } from '@commander-js/extra-typings';

import { GesturesError } from '../../core/common/errors';
import { countOf } from '../../core/common/text';
import { KERNEL_NAMES } from '../../core/contract/kernelnames';
import { secretVariablesIn } from '../../core/gestures/secretstores';
import { printIpynb } from '../../core/notebooks/ipynb';
import { jsonOption, positiveNumber } from '../common/options';
import { printNote, printResult } from '../common/output';
import { checkWritable, writeFile } from '../files/disk';
import { ipynbOf, readDocument } from '../files/documents';
import { Executor } from '../running/executor';
import { NotebookRun, type ICellResult, type IProgress } from '../running/notebookrun';

export function runCommand() {
  return new Command('run')
    .description('run every cell of a notebook, and fail if one fails')
    .argument('<notebook>', 'an .ipynb, Synapse .json, .py, .scala or .sql file')
    .option('--sandbox', 'lead every linked service and endpoint to the sandbox')
    .option('--allow-errors', 'go on after a cell has failed')
    .option('--output <file>', 'save the notebook with its outputs as this .ipynb')
    .option('--param <name=value>', 'set a parameter or a widget', addParameter)
    .option('--stream-seconds <n>', 'how long a cell may wait for a stream', positiveNumber, 10)
    .addOption(jsonOption())
    .action(async (file, options) => {
      const { output, param: parameters = new Map<string, string>() } = options;
      const run = new NotebookRun(ipynbOf(file, await readDocument(file)), parameters);
      if (output !== undefined) {
        checkOutput(output, file);
      }
      // Imported here, so that no other command pays for loading the SDK.
      using sandbox = options.sandbox
        ? await (await import('../hosting/sandboxrun')).startSandboxRun()
        : undefined;
      await using executor = new Executor({
        kernel: KERNEL_NAMES[run.language],
        folder: path.dirname(path.resolve(file)),
        streamSeconds: options.streamSeconds,
        environment: {
          COSMOS_GESTURES_PARAMETERS: JSON.stringify(Object.fromEntries(parameters)),
          ...(sandbox && {
            ...placeholderSecrets(printIpynb(run.executed)),
            ...sandbox.environment
          })
        }
      });
      process.on('SIGINT', () => executor.stop()).on('SIGTERM', () => executor.stop());

      const cells: ICellResult[] = [];
      for await (const progress of run.run(executor, options.allowErrors ?? false)) {
        const { cell, status, error } = progress;
        cells.push({ cell, status, error });
        if (status !== 'skipped') {
          printNote(describe(progress));
        }
      }
      if (output !== undefined) {
        writeFile(output, Buffer.from(printIpynb(run.executed)));
      }
      printResult(options, { cells }, () => summaryOf(cells));
      process.exitCode = cells.some(({ status }) => status === 'error') ? 1 : 0;
    });
}

/** The sandbox ignores them, but a cell fails on a variable that is not set. */
function placeholderSecrets(notebook: string): Record<string, string> {
  return Object.fromEntries(
    secretVariablesIn(notebook).map(name => [name, process.env[name] ?? 'placeholder0'])
  );
}

function addParameter(text: string, earlier?: Map<string, string>): Map<string, string> {
  const split = text.indexOf('=');
  if (split < 1) {
    throw new InvalidArgumentError('It must be NAME=VALUE.');
  }
  return new Map(earlier).set(text.slice(0, split), text.slice(split + 1));
}

/** Before the run, so that its outputs are not lost to a slip. */
function checkOutput(output: string, input: string): void {
  if (path.resolve(output) === path.resolve(input) && !/\.ipynb$/i.test(input)) {
    throw new GesturesError('invalid', `The output is an .ipynb, and would replace ${input}.`);
  }
  checkWritable(output);
}

function describe({ cell, error, seconds, wasCut }: IProgress): string {
  const outcome = wasCut ? 'ended as it waited for a stream' : error === null ? 'ok' : 'failed';
  const cause = error === null ? '' : `\n  ${error.trimEnd().replaceAll('\n', '\n  ')}`;
  return `Cell ${cell}: ${outcome}, ${seconds.toFixed(1)} s${cause}`;
}

function summaryOf(cells: readonly ICellResult[]): string {
  const count = (status: string): number => cells.filter(cell => cell.status === status).length;
  return `${count('ok')} of ${countOf(cells.length, 'cell')} ran, ${count('error')} failed and ${count('skipped')} skipped.`;
}
