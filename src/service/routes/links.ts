import { isDeepStrictEqual } from 'node:util';

import { GesturesError } from '../../core/common/errors';
import { compareNames } from '../../core/common/text';
import { driverFor } from '../apis';
import { chooseAccount } from '../apis/choice';
import { linkFromDefinition } from '../apis/definition';
import type { NamedAccount } from '../links/account';
import { checkComplete, summarize, type Link } from '../links/savedlinks';
import { awaitDeviceCode } from '../signin/devicecodes';
import type { Handlers, IServiceContext } from './context';

export function linkHandlers({
  links,
  clients,
  stores
}: IServiceContext): Handlers<'links/' | 'databases/'> {
  return {
    'links/list': () => links.list().map(summarize),

    'links/describe': ({ name }) => summarize(links.get(name)),

    'links/add': ({ name, database, readOnly = false, privateEndpoint, ...choice }) => {
      const { database: named, ...account } = chooseAccount(choice);
      const chosen = database ?? named;
      if (chosen === undefined) {
        throw new GesturesError(
          'invalid',
          `${choice.signIn ? 'An endpoint' : 'The connection string'} names no database, so choose one (--database on the command line).`
        );
      }
      const link: Link = {
        name,
        ...account,
        database: chosen,
        readOnly,
        privateEndpoint: flag(privateEndpoint)
      };
      links.add(link);
      stores.followLink(name);
      return summarize(link);
    },

    'links/edit': ({ name, newName = name, database, readOnly, privateEndpoint, ...choice }) => {
      const earlier = links.get(name);
      const account = chooseAccount(choice, earlier);
      const edited: Link = {
        ...account,
        name: newName,
        database: database ?? account.database ?? earlier.database,
        readOnly: readOnly ?? earlier.readOnly,
        privateEndpoint: flag(privateEndpoint ?? earlier.privateEndpoint)
      };
      const link = { ...edited, needs: remainingNeeds(earlier, edited) };
      links.replace(name, link);
      clients.close(name);
      stores.followLink(name, newName);
      return summarize(link);
    },

    'links/import': ({ replace, ...definition }) => {
      const { name } = definition;
      const earlier = links.list().find(other => other.name === name);
      // A file has no such flag, and an import must not open an account to writes.
      const link = { ...linkFromDefinition(definition), readOnly: earlier?.readOnly ?? false };
      const isUnchanged = isDeepStrictEqual(earlier, JSON.parse(JSON.stringify(link)));
      if (!earlier) {
        links.add(link);
      } else if (replace) {
        links.replace(name, link);
        clients.close(name);
      } else if (!isUnchanged) {
        throw new GesturesError(
          'conflict',
          'Another linked service has this name. Choose to replace it (--replace on the command line).'
        );
      }
      stores.followLink(name);
      return { link: summarize(link), isUnchanged };
    },

    'links/await-sign-in': async ({ code }) => {
      await awaitDeviceCode(code);
      return {};
    },

    'links/remove': ({ name }) => {
      links.remove(name);
      clients.close(name);
      stores.followLink(name);
      return {};
    },

    'links/test': async ({ name }) => ({
      containers: (await (await clients.forLink(name)).listContainers()).length
    }),

    'databases/list': async ({ link, ...choice }) => {
      const earlier = link === undefined ? undefined : links.get(link);
      const account = chooseAccount(choice, earlier);
      if (earlier) {
        const needs = { ...remainingNeeds(earlier, account), database: undefined };
        checkComplete({ name: earlier.name, needs });
      }
      const driver = await driverFor(account.api);
      // A MongoDB URL can list several hosts.
      const { hostname } = new URL(account.endpoint.replace(/,.*/, ''));
      return {
        account: /^[\d.]+$|^\[/.test(hostname) ? hostname : hostname.replace(/\..*/, ''),
        databases: (await driver.listDatabases(account)).sort(compareNames),
        named: account.database
      };
    }
  };
}

function flag(value: boolean | undefined): true | undefined {
  return value ? true : undefined;
}

function remainingNeeds(earlier: Link, edited: NamedAccount): Link['needs'] {
  const needs = {
    endpoint: edited.endpoint === earlier.endpoint ? earlier.needs?.endpoint : undefined,
    database: edited.database === earlier.database ? earlier.needs?.database : undefined,
    signIn: edited.signIn.kind === 'missing' ? earlier.needs?.signIn : undefined
  };
  return Object.values(needs).some(Boolean) ? needs : undefined;
}
