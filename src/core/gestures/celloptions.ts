// Which format and options a gesture's cell has, before any language spells them.
import { OPTION_GROUPS, appliesTo, findOption } from '../options/catalogue';
import { readsAllVersions } from '../options/combinations';
import { OptionSet } from '../options/optionset';
import type { IOptionContext, IOptionIssue, IOptionSpec, Operation } from '../options/spec';
import { validateOptions } from '../options/validate';
import { TARGETS } from '../targets';
import { connectionFor } from './connection';
import { hostLanguageOf } from './layout';
import { shortHash, slug } from './names';
import type { Gesture, IGestureRequest } from './request';
import { HostSyntax, type CellOptions } from './syntax';

const FEED = 'spark.cosmos.changeFeed';

function operationOf(gesture: Gesture): Operation {
  return gesture === 'read-stream' ? 'changes' : gesture.startsWith('write') ? 'write' : 'read';
}

type Use = Pick<IGestureRequest, 'gesture' | 'target' | 'store'>;

export function optionContextOf({ gesture, target, store }: Use): IOptionContext {
  if (store && operationOf(gesture) === 'read') {
    return { target, format: 'cosmos.olap', operation: 'read' };
  }
  const hasFeedFormat = gesture === 'read-stream' && TARGETS[target].dialect !== 'synapse2';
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
    // Local cells take Synapse's Spark 3 form, and gain nothing from what is ignored there.
    (use.target !== 'local' || (spec.targets.includes('synapse') && !spec.local));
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
  return validateOptions(Object.fromEntries(all), optionContextOf(request));
}

function gestureDefaults(request: IGestureRequest, chosen: OptionSet): Record<string, string> {
  const { gesture, target } = request;
  const stream = streamName(request);
  const checkpoint = `${TARGETS[target].checkpointRoot}/${stream}`;
  const isSpark2 = TARGETS[target].dialect === 'synapse2';
  const upsert: Record<string, string> = isSpark2
    ? { 'spark.cosmos.write.upsertEnabled': 'true' }
    : {};
  switch (gesture) {
    case 'write':
      return upsert;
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
            [`${FEED}.mode`]: 'Incremental'
          };
    case 'write-stream':
      return {
        ...upsert,
        ...(isSpark2 && { 'spark.cosmos.connection.mode': 'Gateway' }),
        checkpointLocation: checkpoint
      };
    default:
      return { ...request.store?.readOptions };
  }
}

/** The same for the same request, so that a cell made again resumes, and different otherwise. */
export function streamName(request: IGestureRequest): string {
  const { gesture, target, language, link, container, dataFrame, streamKey } = request;
  const identity = [gesture, target, language, link.name, container.name, dataFrame, streamKey];
  return `${slug(container.name).slice(0, 60)}-${shortHash(JSON.stringify(identity))}`;
}
