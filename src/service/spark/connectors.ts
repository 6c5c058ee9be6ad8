// What the local Spark needs for Cassandra and MongoDB: jars, and settings that hold secrets.
import { APIS } from '../../core/apis';
import type { Options } from '../../core/catalogue/spec';
import { GesturesError } from '../../core/common/errors';
import { quoted } from '../../core/common/text';
import { API_NAMES, type Api } from '../../core/contract/apinames';
import { serviceApi } from '../apis';
import type { ILocalConnector } from '../clients/localconnector';
import type { Link, SavedLinks } from '../links/savedlinks';

/** A connector's jars, or else why there are none. A user who brings their own needs neither. */
export type Build = { readonly jars: readonly string[] } | { readonly lack: string };

export interface IProvision {
  readonly connectors: (Build & Pick<ILocalConnector, 'probe' | 'plugin' | 'contextPrefix'>)[];
  readonly settings: Options;
  readonly options: Options;
}

/** Each API that has a connector of its own, with its build for a line of Spark such as `4.1`. */
export function connectorsOn(spark: string) {
  return API_NAMES.flatMap(api => {
    const connector = serviceApi(api).localConnector;
    return connector ? [{ api, ...connector, ...buildOf(api, connector, spark) }] : [];
  });
}

function buildOf(api: Api, connector: ILocalConnector, spark: string): Build {
  const jars = connector.jarsFor(spark);
  const lack = `The ${APIS[api].label} connector has no build for Spark ${spark}, so its cells cannot run here. Install cosmos-gestures with the extra "spark", which has Spark 3.5.`;
  return jars ? { jars } : { lack };
}

/** For `connect`, which a cell calls with a linked service's name. */
export function provideForLink(link: Link, spark: string): IProvision {
  const connector = connectorsOn(spark).find(({ api }) => api === link.api);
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
export function provideForCell(source: string, links: SavedLinks, spark: string): IProvision {
  const words = new Set(source.match(/\w+/g));
  const named = links.list().flatMap(link => {
    const connector = serviceApi(link.api).localConnector;
    return connector && words.has(connector.handle(link)) ? [{ link, connector }] : [];
  });
  return {
    connectors: connectorsOn(spark).filter(
      ({ api, mention }) => mention.test(source) || named.some(({ link }) => link.api === api)
    ),
    settings: Object.fromEntries(
      named.flatMap(({ link, connector }) => Object.entries(connector.ownSettings(link)))
    ),
    options: {}
  };
}
