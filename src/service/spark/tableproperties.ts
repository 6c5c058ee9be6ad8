// TBLPROPERTIES and DBPROPERTIES as the account's settings, and back, under the connector's names.
import { GesturesError } from '../../core/common/errors';
import { checkKeyPaths } from '../../core/common/itemrules';
import {
  isJsonObject,
  parseJson,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import { didYouMean, listOf, quoted } from '../../core/common/text';
import type { IOffer, IProvision } from '../clients/admin';

export type Properties = Readonly<Record<string, string>>;

export const THROUGHPUT_NAMES = { manual: 'manualThroughput', autoscale: 'autoScaleMaxThroughput' };
export const DATABASE_PROPERTIES = Object.values(THROUGHPUT_NAMES);
export const CONTAINER_PROPERTIES = [
  ...DATABASE_PROPERTIES,
  'partitionKeyPath',
  'partitionKeyKind',
  'partitionKeyVersion',
  'indexingPolicy',
  'vectorEmbeddingPolicy',
  'defaultTtlInSeconds',
  'analyticalStoreTtlInSeconds',
  'isCosmosView'
];

/** What Spark adds by itself. It passes each of OPTIONS twice, once with this prefix. */
const SPARKS_OWN = /^(provider|owner|option\..*)$/s;

const INDEXED = { automatic: true, indexingMode: 'consistent' };
const NAMED_POLICIES = new Map<string, IJsonObject>([
  [
    'allproperties',
    { ...INDEXED, includedPaths: [{ path: '/*' }], excludedPaths: [{ path: '/"_etag"/?' }] }
  ],
  ['onlysystemproperties', { ...INDEXED, includedPaths: [], excludedPaths: [{ path: '/*' }] }]
]);

/** A warning for each property that the connector would pass over in silence. */
export function ignoredProperties(properties: Properties, known: readonly string[]): string[] {
  return Object.keys(properties)
    .filter(name => !known.includes(name) && !SPARKS_OWN.test(name))
    .map(name => `The property ${quoted(name)} is ignored.${didYouMean(name, known)}`);
}

export function provisionOf(properties: Properties): IProvision | undefined {
  const [first, second] = (['manual', 'autoscale'] as const).flatMap(kind => {
    const requestUnits = wholeNumber(properties, THROUGHPUT_NAMES[kind]);
    return requestUnits === undefined ? [] : { kind, requestUnits };
  });
  if (second) {
    throw invalid(`${listOf(DATABASE_PROPERTIES, 'and')} decide the same thing. Keep one of them.`);
  }
  if (first && first.requestUnits <= 0) {
    throw invalid(`${THROUGHPUT_NAMES[first.kind]} must be above 0.`);
  }
  return first;
}

/** A new container's definition, without its name and throughput. */
export function containerSettings(properties: Properties): IJsonObject {
  const policy = properties.indexingPolicy ?? 'AllProperties';
  const settings = {
    partitionKey: keyDefinition(properties),
    indexingPolicy:
      NAMED_POLICIES.get(policy.toLowerCase()) ??
      jsonObject(properties, 'indexingPolicy', 'AllProperties, OnlySystemProperties or '),
    vectorEmbeddingPolicy: jsonObject(properties, 'vectorEmbeddingPolicy'),
    defaultTtl: wholeNumber(properties, 'defaultTtlInSeconds'),
    analyticalStorageTtl: wholeNumber(properties, 'analyticalStoreTtlInSeconds')
  };
  return Object.fromEntries(
    Object.entries(settings).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, value] as const]
    )
  );
}

/** What SHOW TBLPROPERTIES lists. The connector puts each value in quotes, and programs expect them. */
export function shownProperties(
  definition: IJsonObject,
  partitions: number,
  own: IOffer | undefined,
  shared: IOffer | undefined
): Properties {
  const json = (name: string): string => stringifyJson(definition[name] ?? null);
  const shown = {
    CosmosPartitionKeyDefinition: json('partitionKey'),
    CosmosPartitionCount: String(partitions),
    ProvisionedThroughput: own
      ? offerText(own)
      : shared
        ? `Shared.${offerText(shared)}`
        : 'Unknown',
    LastModified: instant(Number(definition._ts)),
    DefaultTtlInSeconds: json('defaultTtl'),
    AnalyticalStoreTtlInSeconds: json('analyticalStorageTtl'),
    IndexingPolicy: json('indexingPolicy'),
    VectorEmbeddingPolicy: json('vectorEmbeddingPolicy')
  };
  return Object.fromEntries(Object.entries(shown).map(([name, text]) => [name, `'${text}'`]));
}

function keyDefinition(properties: Properties): IJsonObject {
  const { partitionKeyPath = '/id', partitionKeyKind, partitionKeyVersion } = properties;
  const paths = partitionKeyPath.split(',').map(path => path.trim());
  checkKeyPaths(paths);
  const isHierarchical = paths.length > 1;
  const kind = isHierarchical ? 'MultiHash' : 'Hash';
  const versions = isHierarchical ? ['V2'] : ['V1', 'V2'];
  const subject = isHierarchical ? 'several paths' : 'one path';
  const givenKind = partitionKeyKind?.replace('_', '').toLowerCase();
  if (givenKind !== undefined && givenKind !== kind.toLowerCase()) {
    throw invalid(`partitionKeyKind must be ${kind} for a key of ${subject}.`);
  }
  if (partitionKeyVersion !== undefined && !versions.includes(partitionKeyVersion)) {
    throw invalid(`partitionKeyVersion must be ${listOf(versions, 'or')} for a key of ${subject}.`);
  }
  const version = isHierarchical ? 'V2' : partitionKeyVersion;
  return { paths, kind, ...(version && { version: Number(version.slice(1)) }) };
}

function wholeNumber(properties: Properties, name: string): number | undefined {
  const text = properties[name];
  if (text !== undefined && !/^\s*-?\d{1,10}\s*$/.test(text)) {
    throw invalid(`${name} must be a whole number, not ${quoted(text)}.`);
  }
  return text === undefined ? undefined : Number(text);
}

function jsonObject(properties: Properties, name: string, others = ''): IJsonObject | undefined {
  const text = properties[name];
  if (text === undefined) {
    return undefined;
  }
  let value: JsonValue;
  try {
    value = parseJson(text);
  } catch {
    value = null;
  }
  if (!isJsonObject(value)) {
    throw invalid(`${name} must be ${others}a JSON object.`);
  }
  return value;
}

function offerText({ kind, current, requestUnits, modified }: IOffer): string {
  const figures = kind === 'manual' ? `Manual|${current}` : `AutoScale|${current}|${requestUnits}`;
  return `${figures}|${instant(modified)}`;
}

function instant(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace('.000', '');
}

function invalid(message: string): GesturesError {
  return new GesturesError('invalid', message);
}
