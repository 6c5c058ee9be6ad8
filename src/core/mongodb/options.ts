// The options of a MongoDB cell, in any language.
import type { IOptionIssue, Options } from '../catalogue/spec';
import { keyColumns, keyPathSegments } from '../common/itemrules';
import { streamName, takesDataFrame, type IGestureRequest } from '../gestures/request';
import { TARGETS } from '../targets';
import { MONGO_GROUPS, MONGO_OPTIONS, SINGLE_PARTITION } from './catalogue';
import { mongoConnector, nameOn } from './connector';

const STORE_OPTION = /^spark\.cosmos\./i;

function directionOf({ gesture }: IGestureRequest): 'read' | 'write' {
  return takesDataFrame(gesture) ? 'write' : 'read';
}

export function optionsOffered(request: IGestureRequest) {
  const { target } = request;
  return MONGO_GROUPS.map(({ title, options }) => ({
    title,
    options: options
      .filter(spec => !spec.rare && !spec.automatic && spec.targets.includes(target))
      .filter(spec => spec.operations.includes(directionOf(request)))
      .map(spec => ({ ...spec, name: nameOn(spec, target) }))
  })).filter(group => group.options.length > 0);
}

/** The columns that find a row's document. */
export function identityColumns({ container }: IGestureRequest): string[] {
  return [...new Set(['_id', ...keyColumns(container.partitionKey ?? [])])];
}

/** The columns to turn from hex back into ObjectIds. As strings they would match no document. */
export function objectIdColumns({
  container,
  columns,
  target,
  options = {}
}: IGestureRequest): string[] {
  const isOff = TARGETS[target].isSpark2 || options.convertJson?.toLowerCase() === 'false';
  return (isOff ? [] : (container.sample?.objectIds ?? [])).filter(
    name => columns?.some(column => column.name === name && column.type === 'string') ?? true
  );
}

export function defaultOptions(request: IGestureRequest): Options {
  const { target, gesture, container, columns } = request;
  if (directionOf(request) === 'read') {
    return { partitioner: TARGETS[target].isSpark2 ? 'MongoSinglePartitioner' : SINGLE_PARTITION };
  }
  const [shardPath] = container.partitionKey ?? [];
  const hasIds = columns?.some(({ name }) => name === '_id') ?? true;
  const identity = identityColumns(request);
  const shardKey = JSON.stringify({ [keyPathSegments(shardPath ?? '/_id').join('.')]: 1 });
  return {
    ...(identity.length > 1 &&
      hasIds &&
      (TARGETS[target].isSpark2 ? { shardKey } : { idFieldList: identity.join() })),
    ...(objectIdColumns(request).length > 0 && { convertJson: 'objectOrArrayOnly' }),
    ...(gesture === 'write-stream' && {
      checkpointLocation: `${TARGETS[target].checkpointRoot}/${streamName(request)}`
    })
  };
}

/** The user's options, under the names that the target's connector has for them. */
export function chosenOptions({ options = {}, target }: IGestureRequest): [string, string][] {
  return Object.entries(options).map(([name, value]) => {
    const spec = MONGO_OPTIONS.find(option => option.name === name || option.oldName === name);
    return [spec ? nameOn(spec, target) : name, value];
  });
}

/** All but the connection string. */
export function cellOptions(request: IGestureRequest): [string, string][] {
  const { link, container, target } = request;
  const { name } = container;
  const chosen = chosenOptions(request).filter(([option]) => !STORE_OPTION.test(option));
  const all: [string, string][] = [
    ['database', link.database],
    // A comma or a star would mean several collections.
    ['collection', TARGETS[target].isSpark2 ? name : name.replace(/[\\,]|^\*$/g, '\\$&')],
    ...Object.entries(defaultOptions(request)),
    ...chosen
  ];
  return [...new Map(all.map(pair => [pair[0].toLowerCase(), pair])).values()];
}

export function checkOptions(request: IGestureRequest): IOptionIssue[] {
  const use = { target: request.target, isSetting: false, direction: directionOf(request) };
  return chosenOptions(request).flatMap(([option, value]): IOptionIssue | [] => {
    if (mongoConnector.find(option)?.automatic) {
      const message = `${option} follows from the linked service and the collection, and a cell never holds a secret.`;
      return { rule: 'conflicting-options', severity: 'error', option, message };
    }
    if (STORE_OPTION.test(option)) {
      const message = `${option} is left out, because it is not for the MongoDB connector.`;
      return { rule: 'option-without-effect', severity: 'warning', option, message };
    }
    return mongoConnector.check(option, value, use) ?? [];
  });
}
