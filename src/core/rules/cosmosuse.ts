// Picks out a notebook's uses of the cosmos.* formats: each read, write or table, and the settings.
import { LINK } from '../catalogue/account';
import { FORMATS, type Format, type Operation } from '../catalogue/spec';
import {
  entryOf,
  known,
  type IEntry,
  type IReadOrWrite,
  type IReading,
  type ISetting
} from '../cells/model';
import { sliceText } from '../cells/text';
import { nearest } from '../common/text';

export const STRATEGY = 'spark.cosmos.write.strategy';
export const UPSERT = 'spark.cosmos.write.upsertEnabled';
export const FEED = 'spark.cosmos.changeFeed';

const CLASS_NAMES = new Map<string, Format>([
  ['com.azure.cosmos.spark.CosmosItemsDataSource', 'cosmos.oltp'],
  ['com.azure.cosmos.spark.CosmosChangeFeedDataSource', 'cosmos.oltp.changeFeed']
]);
const RETIRED = /^com\.microsoft\.azure\.cosmosdb\.spark(\.|$)/;
const CATALOG_PREFIX = /^spark\.sql\.catalog\.[^.]+\.(?=spark\.)/;

export interface ICosmosUse extends IReadOrWrite {
  readonly format: NonNullable<IReadOrWrite['format']>;
  /** The format that it names, or that it most likely meant to. */
  readonly meant: Format;
  readonly spelling: 'valid' | 'other-case' | 'unknown' | 'retired';
  /** A table can be both read and written. */
  readonly operations: readonly Operation[];
}

export interface ICosmosSetting extends ISetting {
  readonly isForCatalog: boolean;
}

/** The value in force for an option, if it is known. */
export function valueOf(use: IReadOrWrite, name: string): string | undefined {
  const entry = entryOf(use.entries, name);
  return entry && !use.doubtful.has(entry) ? known(entry.value) : undefined;
}

/** The entries that no later one is sure to override. */
export function entriesInForce({ entries, doubtful }: IReadOrWrite): IEntry[] {
  const certain = entries.filter(entry => !doubtful.has(entry));
  return entries.filter(entry => {
    const last = entryOf(certain, entry.name.text.value);
    return !last || entries.lastIndexOf(last) <= entries.indexOf(entry);
  });
}

/** Whether a read is of the change feed, by the signs that Spark 2 has for that. */
function asksForChanges(use: IReadOrWrite): boolean {
  const isOn = (name: string): boolean => valueOf(use, name)?.toLowerCase() === 'true';
  return (
    use.direction === 'read' &&
    (use.isStream || isOn(`${FEED}.readEnabled`) || isOn('ReadChangeFeed'))
  );
}

function identify(
  name: string,
  use: IReadOrWrite
): Pick<ICosmosUse, 'meant' | 'spelling'> | undefined {
  const exact = CLASS_NAMES.get(name) ?? FORMATS.find(format => format === name);
  const otherCase = FORMATS.find(format => format.toLowerCase() === name.toLowerCase());
  const live = asksForChanges(use) ? 'cosmos.oltp.changeFeed' : 'cosmos.oltp';
  if (exact ?? otherCase) {
    return { meant: exact ?? otherCase ?? live, spelling: exact ? 'valid' : 'other-case' };
  }
  if (RETIRED.test(name)) {
    return { meant: live, spelling: 'retired' };
  }
  const slip = nearest(name, FORMATS, 2);
  if (slip === undefined && !/^\s*(azure[.-]?)?cosmos(db)?([\s._-]|$)/i.test(name)) {
    return undefined;
  }
  const byWord = /change|feed/i.test(name)
    ? 'cosmos.oltp.changeFeed'
    : /olap|analytic/i.test(name)
      ? 'cosmos.olap'
      : live;
  return { meant: FORMATS.find(format => format === slip) ?? byWord, spelling: 'unknown' };
}

export function asCosmosUse(use: IReadOrWrite): ICosmosUse | undefined {
  const { format, direction } = use;
  const identity = identify(known(format) ?? '', use);
  if (!format || !identity) {
    return undefined;
  }
  const isFeed = identity.meant === 'cosmos.oltp.changeFeed' || asksForChanges(use);
  const read = isFeed ? 'changes' : 'read';
  const operations: Operation[] =
    direction === undefined ? [read, 'write'] : [direction === 'read' ? read : 'write'];
  return { ...use, ...identity, format, operations };
}

/** Whether a name is meant for the connector, even if its prefix is misspelt. */
function looksLikeCosmosOption(name: string): boolean {
  const prefix = name.split('.').slice(0, 2).join('.');
  return name.length > prefix.length && nearest(prefix, ['spark.cosmos'], 2) !== undefined;
}

/** The settings for the connector. A catalog's come without the prefix that names the catalog. */
export function cosmosSettings({ settings }: IReading): ICosmosSetting[] {
  return settings.flatMap(({ entry, isLate }) => {
    const prefix = CATALOG_PREFIX.exec(entry.name.text.value)?.[0].length ?? 0;
    const name = { ...entry.name, text: sliceText(entry.name.text, prefix) };
    return looksLikeCosmosOption(name.text.value)
      ? { entry: { ...entry, name }, isLate, isForCatalog: prefix > 0 }
      : [];
  });
}

/**
 * Cosmos DB options that reach no read or write with a known format: those of a chain, which are
 * options for certain, and those of a map, which may be something else.
 */
export function strayOptions({
  uses,
  maps
}: IReading): { entries: IEntry[]; isCertain: boolean }[] {
  const chains = uses.filter(use => known(use.format) === undefined).map(use => use.entries);
  const taken = new Set(
    uses.filter(use => known(use.format) !== undefined).flatMap(use => use.entries)
  );
  return [...chains, ...maps].flatMap((group, index) => {
    const isOurs = (entry: IEntry): boolean => looksLikeCosmosOption(entry.name.text.value);
    // Other connectors take a linked service too.
    const hasLink = (entry: IEntry): boolean =>
      entry === entryOf(group, LINK) && group.some(isOurs);
    const entries = group.filter(entry => !taken.has(entry) && (isOurs(entry) || hasLink(entry)));
    entries.forEach(entry => taken.add(entry));
    return entries.length > 0 ? { entries, isCertain: index < chains.length } : [];
  });
}
