// The stream that keeps a Delta table equal to a container.
import { tableFor, variableFor } from '../code/names';
import type { CellOptions, HostSyntax } from '../code/syntax';
import { GesturesError } from '../common/errors';
import { quoted } from '../common/text';
import { DELTA_SETTINGS } from '../gestures/connectorsetup';
import type { IParameter } from '../gestures/generator';
import { layOutCell } from '../gestures/layout';
import { mirrorTable, type IGestureRequest } from '../gestures/request';
import { readsAllVersions } from '../options/combinations';
import { OptionSet } from '../options/optionset';
import { TARGETS, runtimeOf } from '../targets';
import { cellOptionsOf, optionContextOf } from './celloptions';
import { connectionFor } from './connection';
import { MIRROR_CODE } from './mirrorcode';

const FEED_OPTION = /^spark\.cosmos\.changeFeed\./;
const CHECKPOINT = 'checkpointLocation';

export function mirrorParameters(request: IGestureRequest): IParameter[] {
  return [
    {
      name: 'table',
      label: 'Delta table',
      help: 'It is made if it does not exist.',
      default: mirrorTable({ ...request, parameters: {} }),
      check: name =>
        /^[a-z_]\w*(\.[a-z_]\w*){0,2}$/i.test(name)
          ? undefined
          : `${quoted(name)} cannot name a table: use letters, digits and _, as in ${tableFor(name)}.`
    },
    {
      name: 'run',
      label: 'Run',
      help: 'Once brings the table up to date and stops, as a scheduled job needs.',
      default: 'continuously',
      choices: ['continuously', 'once']
    }
  ];
}

function notesFor(request: IGestureRequest, seesDeletes: boolean): string[] {
  const table = mirrorTable(request);
  const delta = [
    ['spark.jars.packages', runtimeOf(request).libraries.delta?.[0]],
    ...DELTA_SETTINGS
  ];
  return [
    seesDeletes
      ? `Keeps the Delta table ${table} equal to the container, deletes included.`
      : `Keeps the latest version of each item in the Delta table ${table}.`,
    ...(seesDeletes
      ? []
      : ['Deletes are missed: only the change feed of all versions and deletes shows them.']),
    'Following the change feed costs RU. Reading the table costs none.',
    ...(TARGETS[request.target].hasOwnSpark
      ? [
          'Spark must start with Delta Lake among its settings:',
          ...delta.map(pair => `  ${pair.join(' ')}`)
        ]
      : [])
  ];
}

export function mirrorCell(request: IGestureRequest, syntax: HostSyntax): string {
  const { container, target, parameters } = request;
  const isPython = syntax.language === 'python';
  const isOnce = parameters?.run === 'once';
  const all = cellOptionsOf(request);
  const calls = (options: CellOptions): string[] =>
    options.map(([name, value]) => syntax.setting('option', name, value));
  const feed = all.filter(([name]) => FEED_OPTION.test(name));
  const shared = all.filter(([name]) => !FEED_OPTION.test(name) && name !== CHECKPOINT);
  const chosen = feed.flatMap(([name, value]) =>
    typeof value === 'string' ? [[name, value] as const] : []
  );
  const table = mirrorTable(request);
  const mirror = {
    table,
    // An item's resource id stands in for a key that is not known. Deletes do not bring it.
    keyPaths: container.partitionKey ?? ['/_rid'],
    seesDeletes: readsAllVersions(new OptionSet(Object.fromEntries(chosen))),
    options: variableFor(table, 'options'),
    merge: variableFor(table, 'merge')
  };
  if (mirror.seesDeletes && !container.partitionKey) {
    const message = `A mirror needs the partition key of ${quoted(container.name)} to follow deletes, and the account has not told it.`;
    throw new GesturesError('invalid', message);
  }
  const query = request.streamQuery ?? variableFor(container.name, 'query');
  const code = MIRROR_CODE[syntax.language];
  const { imports, comments } = connectionFor(request, syntax);
  const once = isPython
    ? 'availableNow=True'
    : 'org.apache.spark.sql.streaming.Trigger.AvailableNow()';
  return layOutCell(request, syntax.language, [
    [...imports, ...code.imports],
    [
      ...[...notesFor(request, mirror.seesDeletes), ...comments].map(text => syntax.comment(text)),
      `${isPython ? '' : 'val '}${mirror.options} = ${syntax.mapBlock(shared)}`
    ],
    ...code.functions(mirror, syntax),
    syntax.chain(
      query,
      `spark.readStream.format(${syntax.string(optionContextOf(request).format)})`,
      [
        `options(${isPython ? '**' : ''}${mirror.options})`,
        ...calls(feed),
        'load()',
        `writeStream.foreachBatch(${mirror.merge}${isPython ? '' : ' _'})`,
        ...calls(all.filter(([name]) => name === CHECKPOINT)),
        ...(isOnce ? [`trigger(${once})`] : []),
        'start()'
      ]
    ),
    isOnce || TARGETS[target].awaitsStreams ? `${query}.awaitTermination()` : ''
  ]);
}
