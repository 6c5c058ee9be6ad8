// The commands that look at a linked service's containers.
import { Command } from '@commander-js/extra-typings';

import { APIS } from '../../core/apis';
import { GesturesError } from '../../core/common/errors';
import { stringifyJson } from '../../core/common/json';
import { countOf } from '../../core/common/text';
import { DEFAULT_PREVIEW_LIMIT, type Throughput } from '../../core/contract/routes';
import { diagnose } from '../../core/query/language';
import { PathTree } from '../../core/query/pathtree';
import type { Profile, Spread } from '../../core/schema/report';
import { DEFAULT_SAMPLE_SIZE } from '../../core/schema/shape';
import { keyText, valueText } from '../../core/schema/spread';
import { Connection } from '../common/connection';
import { jsonOption, positiveInteger } from '../common/options';
import { printNote, printResult, printable, table } from '../common/output';

export function lsCommand() {
  return new Command('ls')
    .description("list a linked service's containers")
    .argument('<link>')
    .addOption(jsonOption())
    .action(async (link, options) => {
      using service = await Connection.open();
      const containers = await service.call('containers/list', { link });
      printResult(options, containers, () =>
        table([
          ['NAME', 'PARTITION KEY', 'THROUGHPUT'],
          ...containers.map(({ name, partitionKey, throughput }) => [
            name,
            partitionKey.join(', '),
            describeThroughput(throughput)
          ])
        ])
      );
    });
}

export function previewCommand() {
  return new Command('preview')
    .description("print a container's first items, one to a line")
    .argument('<link>')
    .argument('<container>')
    .option('--query <query>', 'a Cosmos DB query')
    .option('--store', 'read the analytical store, which costs no RU')
    .option('--limit <count>', 'the most items to print', positiveInteger(), DEFAULT_PREVIEW_LIMIT)
    .addOption(jsonOption())
    .action(async (link, container, options) => {
      const { query, limit, store: fromStore } = options;
      using service = await Connection.open();
      const page = await service
        .call('items/preview', { link, container, query, limit, fromStore })
        .catch(async (error: unknown) => {
          const isRefusal = error instanceof GesturesError && error.code === 'invalid';
          if (!isRefusal || query === undefined || fromStore) {
            throw error;
          }
          const { api } = await service.call('links/describe', { name: link });
          const language = await APIS[api].loadQueryLanguage();
          const problems = diagnose(language, query, new PathTree(), error.message);
          const messages = new Set([error, ...problems].map(({ message }) => message));
          throw new GesturesError('invalid', [...messages].join(' '));
        });
      const { items, requestCharge, more } = page;
      printResult(options, { items, requestCharge, more }, () =>
        items.map(item => stringifyJson(item)).join('\n')
      );
      if (!options.json) {
        printNote(
          `${countOf(items.length, 'item')}, ${requestCharge} RU.${more ? ' There may be more.' : ''}`
        );
      }
    });
}

export function schemaCommand() {
  return new Command('schema')
    .description("show the paths, types and values in a sample of a container's items")
    .argument('<link>')
    .argument('<container>')
    .option('--sample <count>', 'how many items to look at', positiveInteger(), DEFAULT_SAMPLE_SIZE)
    .addOption(jsonOption())
    .action(async (link, container, options) => {
      using service = await Connection.open();
      const report = await service.call('items/schema', {
        link,
        container,
        sample: options.sample
      });
      printResult(options, report, () =>
        [
          `Sampled ${countOf(report.sampled, 'item')}.`,
          table([
            ['PATH', 'TYPES', 'ITEMS', 'NULLS', 'DISTINCT', 'RANGE'],
            ...report.fields.map(({ path, types, count }, index) => [
              path,
              types.join(', '),
              String(count),
              ...profileCells(report.profiles?.[index])
            ])
          ]),
          ...(report.partitionKey ? [printable(describeSpread(report.partitionKey))] : []),
          ...report.findings.map(({ rule, message }) => printable(`${rule}: ${message}`))
        ].join('\n\n')
      );
    });
}

function profileCells(profile: Profile | undefined): string[] {
  if (!profile) {
    return [];
  }
  const { values, nulls, counted, distinct, range } = profile;
  const ends = new Set(range && [range.min, range.max].map(valueText));
  const shown = [...ends].map(text => (text.length > 32 ? `${text.slice(0, 31)}…` : text));
  return [
    String(nulls),
    distinct === undefined ? '' : `${distinct}${counted < values ? '+' : ''}`,
    `${range?.of === 'length' ? 'length ' : ''}${shown.join(' to ')}`
  ];
}

function describeSpread({ paths, distinct, top, warning }: Spread): string {
  const largest = top.slice(0, 3).map(({ value, count }) => `${keyText(value)} (${count})`);
  const summary = `The partition key ${paths.join(', ')} has ${countOf(distinct, 'value')}. Most items: ${largest.join(', ')}.`;
  return warning === undefined ? summary : `${summary}\n${warning}`;
}

function describeThroughput(throughput: Throughput): string {
  if (!('requestUnits' in throughput)) {
    return throughput.kind;
  }
  const { kind, requestUnits, shared } = throughput;
  return `${kind === 'autoscale' ? 'up to ' : ''}${requestUnits} RU/s${shared ? ', shared' : ''}`;
}
