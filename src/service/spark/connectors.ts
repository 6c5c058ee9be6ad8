// What the local Spark needs for Cassandra and MongoDB: jars, and settings that hold secrets.
import type { Api } from '../../core/apis';
import { GesturesError } from '../../core/errors';
import type { Options } from '../../core/options/spec';
import { quoted } from '../../core/text';
import { localMongoConnector } from '../clients/mongodb/localconnector';
import { localCassandra } from '../clients/cassandra/localconnector';
import type { Link, LinkStore } from '../links/store';

/** How the local Spark uses one API's connector. */
export interface ILocalConnector {
  /** The Maven coordinates of each jar. What they depend on is not fetched. */
  readonly jars: readonly string[];
  /** A class of the connector. Where Spark has it already, no jar is fetched. */
  readonly probe: string;
  /** A jar of ours that extends the connector, and the settings that turn it on unless they are set. */
  readonly plugin?: { readonly jar: string; readonly settings: Options };
  /** Matches the text of a cell that needs the connector. */
  readonly mention: RegExp;
  /** The prefix of the session's settings that the connector reads from the SparkContext. */
  readonly contextPrefix?: string;
  /** The word by which cells name a linked service, such as its catalog's name. */
  handle(link: Link): string;
  /** The session's settings for a cell that holds that word. They bear on no other account. */
  ownSettings(link: Link): Options;
  /** What `connect` also sets, for hand-written cells that name no account. */
  defaultSettings(link: Link): Options;
  /** What `connect` returns, for a reader's or a writer's `options`. */
  options(link: Link): Options;
}

export interface IProvision {
  readonly connectors: Pick<ILocalConnector, 'jars' | 'probe' | 'plugin' | 'contextPrefix'>[];
  readonly settings: Options;
  readonly options: Options;
}

const CONNECTORS: Partial<Record<Api, ILocalConnector>> = {
  cassandra: localCassandra,
  mongodb: localMongoConnector
};

/** For `connect`, which a cell calls with a linked service's name. */
export function provideForLink(link: Link): IProvision {
  const connector = CONNECTORS[link.api];
  if (!connector) {
    throw new GesturesError(
      'invalid',
      `${quoted(link.name)} is a NoSQL account, which needs no connect. Name it in the option spark.synapse.linkedService.`
    );
  }
  return {
    connectors: [connector],
    settings: { ...connector.defaultSettings(link), ...connector.ownSettings(link) },
    options: connector.options(link)
  };
}

/** For a cell that is about to run, by what its text mentions. */
export function provideForCell(source: string, links: LinkStore): IProvision {
  const words = new Set(source.match(/\w+/g));
  const named = links.list().flatMap(link => {
    const connector = CONNECTORS[link.api];
    return connector && words.has(connector.handle(link)) ? [{ link, connector }] : [];
  });
  return {
    connectors: Object.values(CONNECTORS).filter(
      connector => connector.mention.test(source) || named.some(use => use.connector === connector)
    ),
    settings: Object.fromEntries(
      named.flatMap(({ link, connector }) => Object.entries(connector.ownSettings(link)))
    ),
    options: {}
  };
}
