import { CATALOGUE, appliesTo, findOption } from '../catalogue';
import type { IOptionContext } from '../catalogue/spec';
import { nearest } from '../common/text';
import { modernName } from './dialects';

/** What Spark itself reads from a reader's or a writer's options. */
const SPARK_OPTIONS = ['checkpointLocation', 'queryName', 'path', 'paths', 'spark.executorCount'];
const PREFIXES = ['spark.cosmos.', 'spark.synapse.'];
const byShortName = new Map(CATALOGUE.map(({ name }) => [withoutPrefix(name), name]));

export function isSparkOption(name: string): boolean {
  return SPARK_OPTIONS.some(option => option.toLowerCase() === name.toLowerCase());
}

export function hasCosmosPrefix(name: string): boolean {
  return PREFIXES.some(prefix => name.toLowerCase().startsWith(prefix));
}

/** The option that an unknown name was probably meant to be. */
export function suggestOption(name: string, context: IOptionContext): string | undefined {
  const short = withoutPrefix(name.trim());
  const match = nearest(short, byShortName.keys());
  // Two letters apart, min and max are still no slip for each other.
  if (match !== undefined && /\.min/.test(match) === /\.min/i.test(short)) {
    return byShortName.get(match);
  }
  const longer = [...byShortName].filter(([other]) =>
    other.toLowerCase().startsWith(short.toLowerCase())
  );
  if (longer.length === 1 && hasCosmosPrefix(name) && short.includes('.')) {
    return longer[0]?.[1];
  }
  // A part left out or added, as in spark.cosmos.customQuery.
  const endingAlike = (ending: string): string[] =>
    CATALOGUE.filter(
      spec =>
        appliesTo(spec, context) && spec.name.toLowerCase().endsWith(`.${ending.toLowerCase()}`)
    ).map(spec => spec.name);
  const last = short.split('.').at(-1) ?? '';
  // These say nothing by themselves.
  const endings = /^(enabled|type|name|mode|query|strategy)$/i.test(last) ? [short] : [short, last];
  const alike = hasCosmosPrefix(name) ? endings.map(endingAlike) : [];
  return (
    nearest(short, ['checkpointLocation']) ??
    alike.find(names => names.length === 1)?.[0] ??
    findOption(`spark.cosmos.read.${short}`)?.name ??
    modernName(short)
  );
}

/** Drops a prefix even if it is misspelt, so that it does not count against the rest. */
function withoutPrefix(name: string): string {
  const [first = '', second = '', ...rest] = name.split('.');
  const isPrefix = nearest(`${first}.${second}.`, PREFIXES) !== undefined;
  return isPrefix && rest.length > 0 ? rest.join('.') : name.replace(/^cosmos\./i, '');
}
