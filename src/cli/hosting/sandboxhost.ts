// Runs the sandbox beside the service, which sees it only as a linked service like any other.
import path from 'node:path';
import { Worker } from 'node:worker_threads';

import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter';
import * as z from 'zod';

import { GesturesError, messageOf } from '../../core/common/errors';
import { quoted } from '../../core/common/text';
import { DEFAULT_SETTINGS } from '../../core/store/settings';
import { readIfPresent, writePrivateFile } from '../../service/common/files';
import { hasKey } from '../../service/links/account';
import { summarize } from '../../service/links/savedlinks';
import type { Handlers, IServiceContext } from '../../service/routes/context';
import { ensureContainer, ensureDatabase, sandboxLink } from './sandboxlinks';
import type { SandboxControls } from './sandboxworker';

const SAMPLE_WITH_STORE = 'orders';

type SandboxAccount = ReturnType<SandboxControls['describe']>;

/** What the links to the sandbox were last given. */
const linkedAccount = z.object({ version: z.literal(1), endpoint: z.string(), key: z.string() });

interface IHostedSandbox {
  readonly handlers: Handlers<'sandbox/'>;
  close(): Promise<void>;
}

/** Start the sandbox. If it cannot start, real accounts still work, and its routes say why. */
export async function hostSandbox(context: IServiceContext): Promise<IHostedSandbox> {
  const { home, links } = context;
  const worker = new Worker(path.join(path.dirname(process.argv[1] ?? ''), 'sandbox.mjs'), {
    workerData: path.join(home, 'sandbox')
  });
  const controls = wrap<SandboxControls>(nodeEndpoint(worker));
  const failed = new Promise<GesturesError>(resolve =>
    worker.once('error', error => {
      const failure = new GesturesError('internal', `The sandbox is down: ${messageOf(error)}`);
      console.error(failure.message);
      resolve(failure);
    })
  );
  const ask = async <T>(answer: Promise<T>): Promise<T> => {
    const result = await Promise.race([failed, answer]);
    if (result instanceof GesturesError) {
      throw result;
    }
    return result;
  };
  try {
    linkSandbox(context, await ask(controls.describe()));
  } catch {
    // A sandbox that is down and a damaged list of links are both reported to whoever asks.
  }

  const feedsOf = async (name: string) => {
    const link = links.get(name);
    const isSandbox = hasKey(link, (await ask(controls.describe())).key);
    const feeds = isSandbox ? await ask(controls.liveFeeds()) : [];
    return feeds.filter(feed => feed.database === link.database);
  };
  return {
    handlers: {
      'sandbox/connection': async () => {
        const { endpoint, key, database } = await ask(controls.describe());
        return {
          connectionString: `AccountEndpoint=${endpoint};AccountKey=${key};Database=${database};`
        };
      },
      'sandbox/links': async () => {
        const { key } = await ask(controls.describe());
        return links.list().flatMap(link => (hasKey(link, key) ? link.name : []));
      },
      'sandbox/provide': async ({ link: name, containers }) => {
        const account = await ask(controls.describe());
        if (!links.list().some(link => link.name === name)) {
          links.add(sandboxLink(account, name));
          context.stores.followLink(name);
        }
        const link = links.get(name);
        if (!hasKey(link, account.key)) {
          throw new GesturesError('conflict', `${quoted(name)} leads to another account.`);
        }
        await ensureDatabase(context, link);
        for (const container of containers) {
          await ensureContainer(context, link, container);
        }
        return summarize(link);
      },
      'sandbox/feeds': async ({ link }) =>
        (await feedsOf(link)).map(({ container, playing }) => ({ container, playing })),
      'sandbox/play': async ({ link, container, playing }) => {
        const feed = (await feedsOf(link)).find(candidate => candidate.container === container);
        if (!feed) {
          throw new GesturesError('invalid', `${quoted(container)} has no live feed to play.`);
        }
        if (links.get(link).readOnly) {
          throw new GesturesError('forbidden', `The linked service ${quoted(link)} is read-only.`);
        }
        await ask(controls.play(feed.database, container, playing));
        return {};
      }
    },
    close: async () => {
      await Promise.race([failed, controls.close()]);
      await worker.terminate();
    }
  };
}

/** Give a new home its link, and follow a sandbox whose port was taken or whose data was deleted. */
function linkSandbox({ home, links, stores }: IServiceContext, account: SandboxAccount): void {
  const { endpoint, key, database } = account;
  if (links.isNew) {
    links.add({ ...sandboxLink(account, 'sandbox'), database });
    if (stores.writer.isAvailable) {
      stores.create({ link: 'sandbox', container: SAMPLE_WITH_STORE }, DEFAULT_SETTINGS);
    }
  }
  const file = path.join(home, 'sandbox.json');
  const earlier = readLinkedAccount(file);
  if (earlier?.endpoint !== endpoint || earlier.key !== key) {
    for (const link of links.list().filter(link => earlier && hasKey(link, earlier.key))) {
      // A link with another address goes through a proxy, and keeps it.
      const moved = link.endpoint === earlier?.endpoint ? endpoint : link.endpoint;
      links.replace(link.name, { ...link, endpoint: moved, signIn: { kind: 'key', key } });
    }
    writePrivateFile(file, JSON.stringify({ version: 1, endpoint, key }));
  }
}

function readLinkedAccount(file: string): z.infer<typeof linkedAccount> | undefined {
  try {
    return linkedAccount.parse(JSON.parse(readIfPresent(file) ?? ''));
  } catch {
    return undefined;
  }
}
