// Translates options between Spark 2, Spark 3 and the retired connector.
import { findOption } from '../catalogue';
import { FORMATS, type Format } from '../catalogue/spec';
import { TARGETS, type TargetId } from '../targets';
import { canonicalValue } from './values';

const FEED = 'spark.cosmos.changeFeed';

/** The options of the retired connector for Spark 2, in lower case, under their later names. */
const RETIRED_NAMES = new Map([
  ['endpoint', 'spark.cosmos.accountEndpoint'],
  ['masterkey', 'spark.cosmos.accountKey'],
  ['database', 'spark.cosmos.database'],
  ['collection', 'spark.cosmos.container'],
  ['preferredregions', 'spark.cosmos.preferredRegions'],
  ['connectionmode', 'spark.cosmos.connection.mode'],
  ['upsert', 'spark.cosmos.write.upsertEnabled'],
  ['bulkimport', 'spark.cosmos.write.bulk.enabled'],
  ['query_custom', 'spark.cosmos.read.customQuery'],
  ['query_pagesize', 'spark.cosmos.read.maxItemCount'],
  ['schema_samplesize', 'spark.cosmos.read.inferSchema.samplingSize'],
  ['readchangefeed', `${FEED}.readEnabled`],
  ['changefeedstartfromthebeginning', `${FEED}.startFromTheBeginning`],
  ['changefeedcheckpointlocation', `${FEED}.checkpointLocation`],
  ['changefeedqueryname', `${FEED}.queryName`]
]);

/** Values that mean the same, for the options that Spark 3 renamed. */
const SAME_VALUES: Readonly<Record<string, readonly (readonly [two: string, three: string])[]>> = {
  'spark.cosmos.write.upsertEnabled': [
    ['true', 'ItemOverwrite'],
    ['false', 'ItemAppend']
  ],
  'spark.cosmos.connection.mode': [
    ['Gateway', 'true'],
    ['DirectHttps', 'false']
  ],
  [`${FEED}.startFromTheBeginning`]: [
    ['true', 'Beginning'],
    ['false', 'Now']
  ]
};

export interface ITranslation {
  readonly name: string;
  /** Left out where the value stays as it is. */
  readonly value?: string;
}

export function formatsOn(target: TargetId): Format[] {
  const { dialect } = TARGETS[target];
  const lacking = { connector: 'cosmos.olap', synapse2: 'cosmos.oltp.changeFeed', synapse3: '' }[
    dialect
  ];
  return FORMATS.filter(format => format !== lacking);
}

/** The catalogue's name for an option of the retired connector. */
export function modernName(name: string): string | undefined {
  return RETIRED_NAMES.get(name.toLowerCase());
}

/** Whether an option is in the form that a target's own cells take. */
export function isNativeOn(name: string, target: TargetId): boolean {
  const targets = findOption(name)?.targets;
  // The local runtime runs every form, but its own is that of Synapse.
  return targets?.includes(TARGETS[target].isLocal ? 'synapse' : target) ?? true;
}

/** The option that says the same on a target that lacks this one, where that is certain. */
export function translateOption(
  name: string,
  value: string | undefined,
  target: TargetId
): ITranslation | undefined {
  const spec = findOption(name);
  if (!spec?.replacedBy || isNativeOn(name, target)) {
    return undefined;
  }
  if (spec.type === 'regions') {
    return { name: spec.replacedBy };
  }
  const given = value === undefined ? undefined : canonicalValue(spec, value);
  const same = TARGETS[target].isSpark2
    ? SAME_VALUES[spec.replacedBy]?.find(([, three]) => three === given)?.[0]
    : SAME_VALUES[spec.name]?.find(([two]) => two === given)?.[1];
  return same === undefined ? undefined : { name: spec.replacedBy, value: same };
}

/** Whether a target does without an option that it lacks, and reads or writes the same items. */
export function isNeedlessOn(name: string, value: string | undefined, target: TargetId): boolean {
  const spec = findOption(name);
  if (!spec || isNativeOn(name, target)) {
    return false;
  }
  switch (spec.name) {
    case `${FEED}.readEnabled`:
    case `${FEED}.checkpointLocation`:
    case `${FEED}.queryName`:
    case 'spark.cosmos.autoSchemaMerge':
    case 'spark.cosmos.allowWhiteSpaceInFieldNames':
      return true;
    case `${FEED}.mode`:
      return /^(Incremental|LatestVersion)$/i.test(value ?? '');
    case 'spark.cosmos.serialization.dateTimeConversionMode':
      // It is all that Spark 2 does.
      return /^AlwaysEpochMilliseconds$/i.test(value ?? '');
    default:
      // Partitioning makes a query faster, and changes none of its rows.
      return spec.name.startsWith('spark.cosmos.asns.');
  }
}
