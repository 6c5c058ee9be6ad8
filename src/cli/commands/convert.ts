import { Command, InvalidArgumentError, Option } from '@commander-js/extra-typings';

import { GesturesError } from '../../core/common/errors';
import { didYouMean, listOf, quoted } from '../../core/common/text';
import { SOURCE_TARGETS, type IStoreSource, type StoreChoice } from '../../core/convert/conversion';
import { convertCells, needsLinks } from '../../core/convert/convert';
import {
  STORE_CHOICES,
  planStore,
  storeChoicesOn,
  storeSources
} from '../../core/convert/storeplans';
import { applyConversion } from '../../core/notebooks/document';
import { printIpynb } from '../../core/notebooks/ipynb';
import { TARGET_IDS, type TargetId } from '../../core/targets';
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

/** By container. The choice for all has none. */
type Choices = ReadonlyMap<string | undefined, StoreChoice>;

export function convertCommand() {
  return new Command('convert')
    .description('print a notebook or a script, converted to another target')
    .argument('<file>', 'an .ipynb, Synapse .json, .py, .scala or .sql file')
    .addOption(new Option('--from <target>').choices(SOURCE_TARGETS))
    .addOption(new Option('--to <target>').choices(TARGET_IDS))
    .option('--ipynb', 'print it as a Jupyter notebook. Then it needs neither --from nor --to')
    .option(
      '--olap <[container=]choice>',
      'what cosmos.olap becomes, for one container or for all: live (the default), mirror or fabric',
      addChoice
    )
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
          ? await convert(
              file,
              content,
              { from, to, runtime: chosenRuntime(to, options) },
              options.olap
            )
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
  request: Pick<Parameters<typeof convertCells>[1], 'from' | 'to' | 'runtime'>,
  choices: Choices = new Map()
) {
  const { cells, language } = content.document;
  using service = needsLinks(cells, request) ? await Connection.open() : undefined;
  const links = (await service?.call('links/list', {})) ?? [];
  const sources = storeSources(cells, links);
  checkChoices(choices, sources, request.to);
  const stores = await Promise.all(
    sources.map(source => {
      const choice = choices.get(source.container) ?? choices.get(undefined) ?? 'live';
      return service
        ? planStore(source, choice, (...call) => service.call(...call))
        : Promise.resolve({ ...source, choice });
    })
  );
  const isScript = content.kind !== 'notebook';
  const conversion = convertCells(cells, { ...request, links, stores, language, isScript });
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

function addChoice(text: string, earlier: Choices | undefined): Choices {
  const [, container, name] = /^(?:(.+)=)?(.*)$/s.exec(text) ?? [];
  const names = Object.keys(STORE_CHOICES) as StoreChoice[];
  const choice = names.find(candidate => candidate === name);
  if (!choice) {
    throw new InvalidArgumentError(`The choices are ${listOf(names, 'and')}.`);
  }
  return new Map([...(earlier ?? []), [container, choice]]);
}

function checkChoices(choices: Choices, sources: readonly IStoreSource[], to: TargetId): void {
  const [offered, containers] = [storeChoicesOn(to), sources.map(({ container }) => container)];
  for (const [container, choice] of choices) {
    if (!offered.includes(choice)) {
      const advice =
        offered.length > 0 ? `Use ${listOf(offered, 'or')}.` : 'It reads cosmos.olap as it is.';
      throw new GesturesError('invalid', `The target ${to} has no --olap ${choice}. ${advice}`);
    }
    if (container !== undefined && !containers.includes(container)) {
      const message = `The file reads no NoSQL container ${quoted(container)} with cosmos.olap.${didYouMean(container, containers)}`;
      throw new GesturesError('invalid', message);
    }
  }
}
