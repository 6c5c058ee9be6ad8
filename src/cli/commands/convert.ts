import { Command, Option } from '@commander-js/extra-typings';

import { SOURCE_TARGETS, type IConvertibleLink } from '../../core/convert/conversion';
import { convertCells, needsLinks } from '../../core/convert/convert';
import { applyConversion } from '../../core/notebooks/document';
import { printIpynb } from '../../core/notebooks/ipynb';
import { TARGET_IDS } from '../../core/targets';
import { Connection } from '../common/connection';
import { jsonOption } from '../common/options';
import { printNote, printResult } from '../common/output';
import { chosenRuntime, runtimeOption, sparkBuildOption } from '../common/runtime';
import {
  describePlace,
  ipynbOf,
  placeIn,
  readDocument,
  type IDocumentFile
} from '../files/documents';

export function convertCommand() {
  return new Command('convert')
    .description('print a notebook or a script, converted to another target')
    .argument('<file>', 'an .ipynb, Synapse .json, .py, .scala or .sql file')
    .addOption(new Option('--from <target>').choices(SOURCE_TARGETS))
    .addOption(new Option('--to <target>').choices(TARGET_IDS))
    .option('--ipynb', 'print it as a Jupyter notebook. Then it needs neither --from nor --to')
    .addOption(runtimeOption())
    .addOption(sparkBuildOption())
    .addOption(jsonOption())
    .action(async (file, options, command) => {
      const { from, to, ipynb } = options;
      if (!(from && to) && (from ?? to ?? !ipynb)) {
        command.error(
          `error: required option '${from ? '--to' : '--from'} <target>' not specified`
        );
      }
      const content = await readDocument(file);
      const converted =
        from && to
          ? await convert(file, content, { from, to, runtime: chosenRuntime(to, options) })
          : { text: content.text, notes: [] };
      const text = ipynb ? printIpynb(ipynbOf(file, { ...content, ...converted })) : converted.text;
      if (options.json) {
        printResult(options, { ...converted, text }, () => text);
      } else {
        process.stdout.write(ipynb ? text : content.encode(text));
      }
    });
}

async function convert(
  file: string,
  content: IDocumentFile,
  request: Pick<Parameters<typeof convertCells>[1], 'from' | 'to' | 'runtime'>
) {
  const { cells, language } = content.document;
  const links = needsLinks(cells, request) ? await listLinks() : [];
  const isScript = content.kind !== 'notebook';
  const conversion = convertCells(cells, { ...request, links, language, isScript });
  const notes = conversion.notes.map(({ kind, message, place }) => {
    const where = place && placeIn(file, content, place);
    printNote(`${where ? describePlace(where) : file}: ${kind}: ${message}`);
    return { cell: where?.cell ?? null, line: where?.line ?? null, kind, message };
  });
  return {
    text: applyConversion(content.text, content.kind, conversion, {
      target: request.to,
      runtime: request.runtime
    }),
    notes
  };
}

async function listLinks(): Promise<IConvertibleLink[]> {
  using service = await Connection.open();
  return await service.call('links/list', {});
}
