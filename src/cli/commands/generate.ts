import { Argument, Command, InvalidArgumentError, Option } from '@commander-js/extra-typings';

import { APIS, usesCosmosOltp } from '../../core/apis';
import { GesturesError } from '../../core/common/errors';
import type { RequestOf } from '../../core/contract/routes';
import { storeOn } from '../../core/generate/availability';
import { checkRequest, generateCell, generateSetup } from '../../core/generate/generate';
import {
  STORE_GESTURES,
  liveOnlyOption,
  pandasCell,
  partitionRequest,
  type StoreGesture
} from '../../core/generate/storecells';
import { runtimeAdvice } from '../../core/gestures/libraries';
import {
  ALL_GESTURES,
  type Gesture,
  type ICell,
  type IGestureRequest,
  type ISetupRequest
} from '../../core/gestures/request';
import { samplingFor, whyNotPinned } from '../../core/nosql/pinning';
import { DEFAULT_TARGET, LANGUAGES, TARGETS, TARGET_IDS } from '../../core/targets';
import { Connection } from '../common/connection';
import { jsonOption } from '../common/options';
import { printNote, printResult } from '../common/output';
import { chosenRuntime, runtimeOption, sparkBuildOption } from '../common/runtime';

/** A cell is worth more than the comment that metadata adds, so the account gets little time. */
const METADATA_TIMEOUT_MS = 5000;

export function generateCommand() {
  return new Command('generate')
    .description("print a gesture's cell, or the set-up cell that it needs")
    .addArgument(new Argument('<gesture>').choices([...ALL_GESTURES, ...STORE_GESTURES, 'setup']))
    .argument('<link>')
    .argument('[container]', 'not for setup, and optional for create-table and create-keyspace')
    .addOption(new Option('--language <language>').choices(LANGUAGES).default('python'))
    .addOption(new Option('--target <target>').choices(TARGET_IDS).default(DEFAULT_TARGET))
    .addOption(runtimeOption())
    .addOption(sparkBuildOption())
    .option('--dataframe <name>', 'the DataFrame, or in SQL the view (default: df)')
    .option('--live', 'read the live container, although it has an analytical store')
    .option('--pin-schema', 'sample the live container now, and write its schema into the cell')
    .option('--option <name=value>', 'a connector option; repeat it for more', addPair)
    .option('--set <name=value>', "one of the gesture's parameters; repeat it for more", addPair)
    .addOption(jsonOption())
    .action(async (gesture, linkName, name, options, command) => {
      const { language, target } = options;
      const runtime = chosenRuntime(target, options);
      const isForDatabase = Object.values(APIS)
        .flatMap(({ menu }) => menu)
        .some(entry => entry.gesture === gesture && entry.linkRank !== undefined);
      if (!isForDatabase && (gesture === 'setup') !== (name === undefined)) {
        command.error(`error: ${gesture} takes ${name === undefined ? 'a' : 'no'} container`);
      }
      using service = await Connection.open();
      const link = await service.call('links/describe', { name: linkName });
      if (gesture === 'setup') {
        printSetup(options, { language, target, runtime, link });
        return;
      }
      const request = {
        language,
        target,
        link,
        dataFrame: options.dataframe,
        runtime,
        options: options.option,
        parameters: options.set
      };
      if (name === undefined) {
        printCell(options, cellFor(gesture, { ...request, container: { name: '' } }));
        return;
      }
      const address = { link: link.name, container: name };
      const { stores } = await service.call('stores/list', { link: link.name });
      const local = stores.find(status => status.container === name);
      const needsStore = gesture === 'partition' || !usesCosmosOltp(link.api);
      if (gesture !== 'partition' && gesture !== 'pandas') {
        // Once without the account, so that a wrong option is reported at once.
        checkRequest({ ...request, gesture, container: { name } });
      } else if (TARGETS[target].isLocal && needsStore && !local) {
        // Fails, and says how to enable one.
        await service.call('stores/status', address);
      }
      // A store is there to be read even when its container is gone.
      const isLive = options.live ?? options.pinSchema;
      const container = await describe(
        service,
        { ...address, withFeed: gesture === 'mirror' },
        local !== undefined && !isLive
      );
      const store = storeOn(target, container, local);
      const schema =
        options.pinSchema && (await schemaToPin(service, gesture, { ...request, container }));
      if (store && schema && !options.live && gesture !== 'read-stream') {
        printNote(
          'The cell reads the live container, because an analytical store takes no schema.'
        );
      }
      printCell(
        options,
        cellFor(gesture, { ...request, container, schema, store: isLive ? undefined : store })
      );
    });
}

/** MongoDB's cells have a schema in any case, and a Cassandra table declares its own. */
async function schemaToPin(
  service: Connection,
  gesture: Gesture | StoreGesture,
  subject: Omit<IGestureRequest, 'gesture'>
): Promise<IGestureRequest['schema']> {
  const request =
    gesture === 'partition' || gesture === 'pandas' ? undefined : { ...subject, gesture };
  const obstacle = request ? whyNotPinned(request) : `${gesture} takes none`;
  if (!request || obstacle) {
    throw new GesturesError('invalid', `The schema cannot be pinned: ${obstacle}.`);
  }
  return usesCosmosOltp(request.link.api)
    ? (await service.call('items/columns', samplingFor(request))).schema
    : undefined;
}

function printSetup(options: { json?: boolean }, request: ISetupRequest): void {
  const setup = generateSetup(request);
  const cells = [setup?.before, setup].flatMap(cell => cell?.source ?? []);
  const source = cells.join('\n\n');
  printResult(options, { source, cells }, () => source);
  if (cells.length > 1 && source.startsWith('%%')) {
    printNote('These are two cells: the second starts after the JSON.');
  }
  const advice = runtimeAdvice(request);
  if (advice) {
    printNote(`warning: ${advice}`);
  }
  if (source === '') {
    printNote(`The target ${request.target} needs no set-up cell.`);
  }
}

function printCell(options: { json?: boolean }, cell: ICell): void {
  cell.warnings.forEach(warning => printNote(`warning: ${warning}`));
  printResult(options, cell, () => cell.source);
}

function cellFor(
  gesture: Gesture | StoreGesture,
  request: Omit<IGestureRequest, 'gesture'>
): ICell {
  if (gesture === 'pandas') {
    return usesCosmosOltp(request.link.api) ? pandasCell(request) : pandasOfStore(request);
  }
  if (gesture === 'partition') {
    return generateCell(partitionRequest(request));
  }
  const needsLive = liveOnlyOption(request);
  const isRead = gesture === 'load' || gesture === 'table';
  if (request.store && isRead && needsLive !== undefined) {
    printNote(`The cell reads the live container, because only that takes ${needsLive}.`);
  }
  const store = isRead && needsLive === undefined ? request.store : undefined;
  return generateCell({ ...request, gesture, store });
}

function pandasOfStore(request: Omit<IGestureRequest, 'gesture'>): ICell {
  const reason = 'without Spark only the NoSQL API can be read live';
  if (request.options) {
    throw new GesturesError('invalid', `The pandas cell takes no options, because ${reason}.`);
  }
  const cell = pandasCell({ ...request, store: {} });
  if (!request.store) {
    printNote(`The cell reads the analytical store, because ${reason}.`);
  }
  return cell;
}

function addPair(
  pair: string,
  earlier: Record<string, string> | undefined
): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (name === undefined || value === undefined) {
    throw new InvalidArgumentError('Write it as NAME=VALUE.');
  }
  return { ...earlier, [name.trim()]: value };
}

async function describe(
  service: Connection,
  address: RequestOf<'containers/describe'>,
  mayBeGone: boolean
): Promise<IGestureRequest['container']> {
  try {
    return await service.call(
      'containers/describe',
      { ...address, withSample: true },
      AbortSignal.timeout(METADATA_TIMEOUT_MS)
    );
  } catch (error) {
    const fatal = mayBeGone ? ['invalid'] : ['not-found', 'invalid'];
    if (!(error instanceof GesturesError) || fatal.includes(error.code)) {
      throw error;
    }
    printNote(`warning: ${error.message} The cell was made without the container's details.`);
    return { name: address.container };
  }
}
