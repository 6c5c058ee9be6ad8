import { Command, InvalidArgumentError, Option } from '@commander-js/extra-typings';

import { countOf, quoted } from '../../core/common/text';
import { DECIMAL_MARKS, QUOTE_STYLES } from '../../core/files/reading';
import { importItems, type IImportProgress } from '../../core/importing/importitems';
import { Connection } from '../common/connection';
import { jsonOption } from '../common/options';
import { printNote, printResult } from '../common/output';
import { openFile } from '../files/disk';

const PROGRESS_INTERVAL_MS = 2000;

export function importCommand() {
  return new Command('import')
    .description(
      'upsert the items of a JSON, CSV, TSV, gzip or Parquet file, and create the container if needed'
    )
    .argument('<link>')
    .argument('<container>')
    .argument('<file>')
    .option(
      '--partition-key <path...>',
      "a new container's partition key, one path a level (default: /id)"
    )
    .option('--id-from <property>', 'the property or /path whose value, as text, becomes the id')
    .option('--make-ids', 'give an id to each item that has none')
    .option('--encoding <name>', 'of a file that is not UTF-8 or UTF-16, such as windows-1252')
    .option('--separator <character>', 'between the fields of a CSV file, or the word tab')
    .addOption(
      new Option('--quote <style>', 'how a CSV file quotes its fields').choices(QUOTE_STYLES)
    )
    .addOption(
      new Option('--decimal <mark>', "before a CSV number's fraction").choices(DECIMAL_MARKS)
    )
    .option('--header-line <n>', "the line of a CSV file's header, or 0 if it has none", lineNumber)
    .addOption(jsonOption())
    .action(async (link, container, name, options) => {
      const file = openFile(name);
      using service = await Connection.open();
      const result = await importItems(
        { ...options, link, container, file },
        {
          call: (route, request) => service.call(route, request),
          idAdvice:
            'Take the ids from a property with --id-from, or have them made with --make-ids.',
          nameOfSetting: setting => `--${setting.replace(/[A-Z]/, '-$&').toLowerCase()}`,
          onProgress: progressPrinter(),
          onNote: printNote
        }
      );
      const { written, created, requestCharge } = result;
      printResult(
        options,
        result,
        () => `Wrote ${countOf(written, 'item')} to ${quoted(container)} for ${requestCharge} RU.`
      );
      if (created < written) {
        printNote(
          `${countOf(written - created, 'item')} replaced another with the same id and partition key.`
        );
      }
    });
}

function lineNumber(text: string): number {
  if (!/^\d+$/.test(text)) {
    throw new InvalidArgumentError("Give a line's number, or 0.");
  }
  return Number(text);
}

function progressPrinter(): (progress: IImportProgress) => void {
  let printedAt = Date.now();
  return ({ stage, done, total }) => {
    if (done > 0 && Date.now() - printedAt > PROGRESS_INTERVAL_MS) {
      printedAt = Date.now();
      printNote(
        stage !== 'writing'
          ? `${stage === 'typing' ? 'Read' : 'Checked'} ${Math.floor((100 * done) / total)}% of the file…`
          : `Wrote ${done.toLocaleString('en-US')} of ${countOf(total, 'item')}…`
      );
    }
  };
}
