// Which of a notebook's options and settings belong to the connectors of the other APIs.
import { known, type IEntry, type IReadOrWrite } from '../cells/model';
import { sliceText } from '../cells/text';
import { Connectors, type IConnector, type IConnectorUse } from './connector';
import { entriesInForce } from './cosmosuse';
import type { ISubject } from './subject';

/** A setting can be for one catalog, or for one cluster or keyspace, as in `shop/spark.…`. */
const SCOPE = /^(?:spark\.sql\.catalog\.[^.]+\.|[^/]+\/)(?=spark\.)/;

export interface IConnectorOption {
  readonly connector: IConnector;
  /** Its name is without the scope. */
  readonly entry: IEntry;
  readonly scope: string;
  readonly use: IConnectorUse;
  /** The entries that stand with it: those of its chain or map, or the settings of its scope. */
  readonly siblings: readonly IEntry[];
}

/** Several rules ask at each key press, and most uses last from one to the next. */
const knownUnrelated = new WeakSet<IReadOrWrite>();

function isRelated(use: IReadOrWrite, connectors: Connectors): boolean {
  if (knownUnrelated.has(use)) {
    return false;
  }
  const isNamed = use.entries.some(({ name }) => connectors.ofSetting(name.text.value));
  if (isNamed || connectors.ofFormat(known(use.format))) {
    return true;
  }
  knownUnrelated.add(use);
  return false;
}

/** The uses that have a connector's format, or one of its settings among their options. */
export function connectorUses({ reading, connectors }: ISubject): IReadOrWrite[] {
  return reading.uses.filter(use => isRelated(use, connectors));
}

export function connectorOptions(subject: ISubject): IConnectorOption[] {
  const { reading, target, connectors } = subject;
  const options = connectorUses(subject).flatMap(use => {
    const ofFormat = connectors.ofFormat(known(use.format));
    const place = { target, isSetting: false, direction: use.direction };
    return entriesInForce(use).flatMap(entry => {
      const connector = ofFormat ?? connectors.ofSetting(entry.name.text.value);
      return connector ? { connector, entry, scope: '', use: place, siblings: use.entries } : [];
    });
  });
  // Few notebooks have such settings, and the others are spared this pass over every option.
  let taken: Set<IEntry> | undefined;
  const groups = [reading.settings.map(({ entry }) => entry), ...reading.maps];
  const settings = groups.flatMap(group => {
    const scoped = group.map(original => {
      const scope = SCOPE.exec(original.name.text.value)?.[0] ?? '';
      const name = { ...original.name, text: sliceText(original.name.text, scope.length) };
      return { original, scope, entry: scope ? { ...original, name } : original };
    });
    return scoped.flatMap(({ original, scope, entry }) => {
      const connector = connectors.ofSetting(entry.name.text.value);
      if (!connector) {
        return [];
      }
      taken ??= new Set(reading.uses.flatMap(use => use.entries));
      if (taken.has(original)) {
        return [];
      }
      taken.add(original);
      const siblings = scoped.filter(other => other.scope === scope).map(other => other.entry);
      return { connector, entry, scope, use: { target, isSetting: true }, siblings };
    });
  });
  return [...options, ...settings];
}
