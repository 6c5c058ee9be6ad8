// What the local Spark needs for Cassandra and MongoDB: jars, and settings that hold secrets.
import type { Options } from '../../core/catalogue/spec';
import { GesturesError } from '../../core/common/errors';
import { quoted } from '../../core/common/text';
import { API_NAMES } from '../../core/contract/apinames';
import { serviceApi } from '../apis';
import type { ILocalConnector } from '../clients/localconnector';
import type { Link, SavedLinks } from '../links/savedlinks';

export interface IProvision {
  readonly connectors: Pick<ILocalConnector, 'jars' | 'probe' | 'plugin' | 'contextPrefix'>[];
  readonly settings: Options;
  readonly options: Options;
}

/** For `connect`, which a cell calls with a linked service's name. */
export function provideForLink(link: Link): IProvision {
  const connector = serviceApi(link.api).localConnector;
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
export function provideForCell(source: string, links: SavedLinks): IProvision {
  const words = new Set(source.match(/\w+/g));
  const named = links.list().flatMap(link => {
    const connector = serviceApi(link.api).localConnector;
    return connector && words.has(connector.handle(link)) ? [{ link, connector }] : [];
  });
  const connectors = API_NAMES.flatMap(api => serviceApi(api).localConnector ?? []);
  return {
    connectors: connectors.filter(
      connector =>
        connector.mention.test(source) || named.some(call => call.connector === connector)
    ),
    settings: Object.fromEntries(
      named.flatMap(({ link, connector }) => Object.entries(connector.ownSettings(link)))
    ),
    options: {}
  };
}
