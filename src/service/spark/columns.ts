import { SYSTEM_PROPERTIES, keyPathSegments } from '../../core/common/itemrules';
import type { JsonValue } from '../../core/common/json';
import { listOf, quoted } from '../../core/common/text';
import { readsAllVersions } from '../../core/options/combinations';
import { Shape } from '../../core/schema/shape';
import type { IStruct } from '../../core/schema/sparktypes';
import { ON_A_CLUSTER } from '../../core/spark/differences';
import {
  CHANGE_FIELDS,
  RAW_BODY,
  RAW_SCHEMAS,
  asItem,
  inferSchema,
  systemField
} from '../../core/spark/infer';
import { markMixed } from '../../core/spark/mixed';
import { readSelectList } from '../../core/spark/selectlist';
import { readSample } from '../clients/sample';
import { warning, type ISparkCall } from './call';

const INFER = 'spark.cosmos.read.inferSchema';

/** The columns of a read that was given none. */
export async function inferColumns(
  call: ISparkCall,
  isFeed: boolean,
  signal: AbortSignal
): Promise<IStruct> {
  const { options, client, container } = call;
  const allVersions = isFeed && readsAllVersions(options);
  const raw = RAW_SCHEMAS[allVersions ? 'allVersions' : isFeed ? 'latestVersions' : 'items'];
  if (!options.isTrue(`${INFER}.enabled`)) {
    return raw;
  }
  const customQuery = isFeed ? undefined : options.get('spark.cosmos.read.customQuery');
  let shape = await sample(call, options.get(`${INFER}.query`) ?? customQuery, signal);
  if (shape.count === 0 && isFeed) {
    call.warnings.push(
      warning(
        `${quoted(container)} has no items to infer columns from, so each change arrives as JSON in ${RAW_BODY}. Give a schema to get columns.`
      )
    );
    return raw;
  }
  if (shape.properties.size === 0 && customQuery !== undefined) {
    shape = await selectedShape(call, customQuery, signal);
  }
  const { partitionKey } = await client.knownContainer(container);
  if (shape.count === 0) {
    shape = identityShape(partitionKey);
  }

  const system = options.isTrue(`${INFER}.includeSystemProperties`)
    ? [...SYSTEM_PROPERTIES, ...(isFeed && !allVersions ? ['_lsn'] : [])]
    : options.isTrue(`${INFER}.includeTimestamp`)
      ? ['_ts']
      : [];
  // A query that names a system property wants it.
  const named = SYSTEM_PROPERTIES.filter(
    name => shape.properties.has(name) && customQuery?.includes(name)
  );
  const selected = customQuery === undefined ? [] : readSelectList(customQuery).names;
  const lostThere = named.filter(name => selected.includes(name) && !system.includes(name));
  if (lostThere.length > 0 && !options.has(`${INFER}.query`)) {
    call.warnings.push(
      warning(
        `${ON_A_CLUSTER} leaves out ${listOf(lostThere, 'and')} unless ${INFER}.includeSystemProperties is true.`
      )
    );
  }
  const extra = [...new Set([...system, ...named])].map(systemField);
  const schema = inferSchema(shape, allVersions ? [...extra, ...CHANGE_FIELDS] : extra);
  return markMixed(schema, shape, partitionKey);
}

async function sample(
  call: ISparkCall,
  query: string | undefined,
  signal: AbortSignal
): Promise<Shape> {
  const size = call.options.number(`${INFER}.samplingSize`);
  const shape = new Shape();
  await readSample(call.client, call.container, { size, query, signal }, result =>
    shape.add(asItem(result))
  );
  return shape;
}

/** What a query that matches nothing selects, with the types that other items have there. */
async function selectedShape(call: ISparkCall, query: string, signal: AbortSignal): Promise<Shape> {
  const { names, unfiltered } = readSelectList(query);
  const sampled = unfiltered === undefined ? undefined : await sample(call, unfiltered, signal);
  const shape = sampled?.properties.size ? sampled : new Shape();
  if (names.length > 0) {
    shape.add(Object.fromEntries(names.map(name => [name, null])));
  }
  return shape;
}

/** What every item of a container has, for one that has no item yet. */
function identityShape(keyPaths: readonly string[]): Shape {
  const nested = (path: string): JsonValue =>
    keyPathSegments(path).reduceRight<JsonValue>((value, name) => ({ [name]: value }), '');
  return Shape.of(['/id', ...keyPaths].map(nested));
}
