// The format and options of a gesture's cell, in any language.
import { OPTION_GROUPS, appliesTo, findOption } from '../catalogue';
import { INFERENCE } from '../catalogue/read';
import type { IOptionContext, IOptionIssue, IOptionSpec, Operation } from '../catalogue/spec';
import { shortHash, slug } from '../code/names';
import { HostSyntax, type CellOptions } from '../code/syntax';
import { hostLanguageOf } from '../gestures/layout';
import { mirrorTable, streamName, type Gesture, type IGestureRequest } from '../gestures/request';
import { ALL_VERSIONS_INFERENCE, readsAllVersions } from '../options/combinations';
import { OptionSet } from '../options/optionset';
import { validateOptions } from '../options/validate';
import { TARGETS } from '../targets';
import { connectionFor } from './connection';
import { timeOptions } from './writetimes';

const FEED = 'spark.cosmos.changeFeed';

function operationOf(gesture: Gesture): Operation {
  const isFeed = gesture === 'read-stream' || gesture === 'mirror';
  return isFeed ? 'changes' : gesture.startsWith('write') ? 'write' : 'read';
}

type Use = Pick<IGestureRequest, 'gesture' | 'target' | 'store'>;

export function optionContextOf({ gesture, target, store }: Use): IOptionContext {
  if (store && operationOf(gesture) === 'read') {
    return { target, format: 'cosmos.olap', operation: 'read' };
  }
  const hasFeedFormat = operationOf(gesture) === 'changes' && !TARGETS[target].isSpark2;
  const format = hasFeedFormat ? 'cosmos.oltp.changeFeed' : 'cosmos.oltp';
  return { target, format, operation: operationOf(gesture) };
}

/** The options that the form offers for a gesture, in groups. */
export function optionsOffered(use: Use): { title: string; options: IOptionSpec[] }[] {
  const context = optionContextOf(use);
  const isOffered = (spec: IOptionSpec): boolean =>
    appliesTo(spec, context) &&
    !spec.automatic &&
    !spec.rare &&
    // A mirror reads every item as JSON, and from the start.
    !(
      use.gesture === 'mirror' && /inferSchema|Conversion|startFrom|batchCheckpoint/.test(spec.name)
    ) &&
    // Local cells take Synapse's Spark 3 form, and gain nothing from what is ignored there.
    (!TARGETS[use.target].isLocal || (spec.targets.includes('synapse') && !spec.local));
  return OPTION_GROUPS.map(({ title, options }) => ({
    title,
    options: options.filter(isOffered)
  })).filter(group => group.options.length > 0);
}

/** The options of the cell in the order written: account, container, the gesture's, the user's. */
export function cellOptionsOf(request: IGestureRequest): CellOptions {
  const { link, target, container } = request;
  const chosen = new OptionSet(request.options ?? {});
  const defaults = Object.entries(gestureDefaults(request, chosen)).filter(
    ([name]) => !chosen.has(findOption(name)?.replacedBy ?? '')
  );
  const hasDatabase = TARGETS[target].dialect === 'connector';
  return [
    ...new Map([
      ...connectionFor(request, new HostSyntax(hostLanguageOf(request))).options,
      ...(hasDatabase ? [['spark.cosmos.database', link.database] as const] : []),
      ['spark.cosmos.container', container.name],
      ...defaults,
      ...Object.entries(chosen.toRecord())
    ])
  ];
}

/** Everything wrong with the options that the request's cell would have. */
export function validateGestureOptions(request: IGestureRequest): IOptionIssue[] {
  const chosen = request.options ?? {};
  const secrets = Object.keys(chosen).filter(name => findOption(name)?.secret);
  if (secrets.length > 0) {
    return secrets.map(option => ({
      rule: 'literal-secret',
      severity: 'error',
      option,
      message: `${option} is a secret, and a cell never holds one. The cell signs in through the linked service or the target's secret store.`
    }));
  }
  const all = cellOptionsOf(request).map(
    ([name, value]) => [name, typeof value === 'string' ? value : value.code] as const
  );
  const issues = validateOptions(Object.fromEntries(all), optionContextOf(request));
  return [...issues, ...checkInference(request, new OptionSet(Object.fromEntries(all)))];
}

function checkInference({ gesture, target }: IGestureRequest, options: OptionSet): IOptionIssue[] {
  const issue = { rule: 'all-versions-inference', severity: 'error', option: INFERENCE } as const;
  if (operationOf(gesture) !== 'changes' || !options.isTrue(INFERENCE)) {
    return [];
  }
  if (gesture === 'mirror') {
    return [
      { ...issue, message: `A mirror finds its columns itself, so ${INFERENCE} must be false.` }
    ];
  }
  const severity = TARGETS[target].isLocal ? 'warning' : 'error';
  return readsAllVersions(options) ? [{ ...issue, severity, message: ALL_VERSIONS_INFERENCE }] : [];
}

function gestureDefaults(request: IGestureRequest, chosen: OptionSet): Record<string, string> {
  const { gesture, target } = request;
  const stream = streamName(request);
  const checkpoint = `${TARGETS[target].checkpointRoot}/${stream}`;
  const isSpark2 = TARGETS[target].isSpark2;
  const upsert: Record<string, string> = isSpark2
    ? { 'spark.cosmos.write.upsertEnabled': 'true' }
    : {};
  switch (gesture) {
    case 'write':
      return { ...upsert, ...timeOptions(request) };
    case 'read-stream':
      return isSpark2
        ? {
            [`${FEED}.readEnabled`]: 'true',
            [`${FEED}.startFromTheBeginning`]: 'true',
            [`${FEED}.checkpointLocation`]: checkpoint,
            [`${FEED}.queryName`]: stream
          }
        : {
            [`${FEED}.startFrom`]: readsAllVersions(chosen) ? 'Now' : 'Beginning',
            [`${FEED}.mode`]: 'Incremental',
            ...(readsAllVersions(chosen) && { [INFERENCE]: 'false' })
          };
    case 'mirror':
      return mirrorDefaults(request, chosen);
    case 'write-stream':
      return {
        ...upsert,
        ...timeOptions(request),
        ...(isSpark2 && { 'spark.cosmos.connection.mode': 'Gateway' }),
        checkpointLocation: checkpoint
      };
    default:
      return { ...request.store?.readOptions };
  }
}

function mirrorDefaults(request: IGestureRequest, chosen: OptionSet): Record<string, string> {
  const { target, link, container } = request;
  const seesDeletes = chosen.has(`${FEED}.mode`)
    ? readsAllVersions(chosen)
    : container.hasAllVersions === true;
  const table = mirrorTable(request);
  // One checkpoint for a table, in whichever notebook and language. It holds a place in one feed.
  const identity = shortHash(JSON.stringify([link.name, container.name, table, seesDeletes]));
  return {
    [INFERENCE]: 'false',
    [`${FEED}.mode`]: seesDeletes ? 'AllVersionsAndDeletes' : 'Incremental',
    [`${FEED}.startFrom`]: seesDeletes ? 'Now' : 'Beginning',
    checkpointLocation: `${TARGETS[target].checkpointRoot}/${slug(table).slice(0, 60)}-${identity}`
  };
}
