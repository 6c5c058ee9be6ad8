import { Command, Option } from '@commander-js/extra-typings';

import { SOURCE_TARGETS, type IConvertibleLink } from '../../core/convert/conversion';
import { convertCells, needsLinks } from '../../core/convert/convert';
import { applyConversion } from '../../core/notebooks/document';
import { TARGET_IDS } from '../../core/targets';
import { Connection } from '../common/connection';
import { jsonOption, sparkBuildOption } from '../common/options';
import { printNote, printResult } from '../common/output';
import { describePlace, placeIn, readDocument } from '../files/documents';

export function convertCommand() {
  return new Command('convert')
    .description('print a notebook or a script, converted to another target')
    .argument('<file>', 'an .ipynb, Synapse .json, .py, .scala or .sql file')
    .addOption(new Option('--from <target>').choices(SOURCE_TARGETS).makeOptionMandatory())
    .addOption(new Option('--to <target>').choices(TARGET_IDS).makeOptionMandatory())
    .addOption(sparkBuildOption())
    .addOption(jsonOption())
    .action(async (file, options) => {
      const content = await readDocument(file);
      const { cells, language } = content.document;
      const links = needsLinks(cells, options) ? await listLinks() : [];
      const conversion = convertCells(cells, {
        ...options,
        links,
        language,
        isScript: content.kind !== 'notebook'
      });
      const text = applyConversion(content.text, content.kind, conversion, options.to);
      const notes = conversion.notes.map(({ kind, message, place }) => {
        const where = place && placeIn(file, content, place);
        printNote(`${where ? describePlace(where) : file}: ${kind}: ${message}`);
        return { cell: where?.cell ?? null, line: where?.line ?? null, kind, message };
      });
      if (options.json) {
        printResult(options, { text, notes }, () => text);
      } else {
        process.stdout.write(content.encode(text));
      }
    });
}

async function listLinks(): Promise<IConvertibleLink[]> {
  using service = await Connection.open();
  return await service.call('links/list', {});
}
