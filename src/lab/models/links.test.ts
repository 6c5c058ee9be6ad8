import { beforeEach, describe, expect, it, vi } from 'vitest';

import { LINK } from '../../core/testing/requests';
import { valueOf } from '../common/loadable';
import { entriesOf } from '../panel/entries';
import { ManualClient } from '../testing/client';
import { LinksModel } from './links';

let client: ManualClient;
let model: LinksModel;

const links = (...names: string[]) => names.map(name => ({ ...LINK, name }));

async function replyWithContainers(...names: string[]): Promise<void> {
  const throughput = { kind: 'unknown' } as const;
  await client.reply('sandbox/feeds', []);
  await client.reply(
    'containers/list',
    names.map(name => ({ name, partitionKey: ['/id'], throughput }))
  );
}

/** The tree as text: `a[x y]` is expanded, `b` is collapsed. */
function outline(): string {
  return entriesOf(model)
    .map(({ link, expanded, containers }) => {
      const inside =
        valueOf(containers)
          ?.map(({ name }) => name)
          .join(' ') ?? containers?.status;
      return expanded ? `${link.name}[${inside}]` : link.name;
    })
    .join(' ');
}

beforeEach(async () => {
  client = new ManualClient();
  model = new LinksModel(client);
  void model.refresh();
  await client.reply('links/list', links('b', 'a'));
});

describe('setExpanded', () => {
  it('lists containers once, and sorts them as people do', async () => {
    expect(client.pending).toEqual([]);
    void model.setExpanded('a', true);
    expect(outline()).toBe('a[loading] b');
    await replyWithContainers('x10', 'Y', 'x2');
    await model.setExpanded('a', false);
    await model.setExpanded('a', true);
    expect(outline()).toBe('a[x2 x10 Y] b');
    expect(client.pending).toEqual([]);
  });

  it('tries again after a failure', async () => {
    void model.setExpanded('a', true);
    await client.reply('containers/list', new Error('No route.'));
    expect(model.containersOf('a')).toEqual({ status: 'failed', message: 'No route.' });
    void model.setExpanded('a', true);
    expect(outline()).toBe('a[loading] b');
  });
});

describe('refresh', () => {
  it('lists only what is expanded and still exists', async () => {
    model.restore({ expanded: ['b', 'gone'], filter: '' });
    void model.refresh();
    await client.reply('links/list', links('a', 'b'));
    await vi.dynamicImportSettled();
    expect(client.pending.map(({ request }) => request)).toEqual([{ link: 'b' }, { link: 'b' }]);
  });
});

describe('replaceLink', () => {
  it('drops a late reply from the account that the link had before', async () => {
    void model.setExpanded('a', true);
    await vi.dynamicImportSettled();
    void model.replaceLink('a', 'a');
    await client.reply('links/list', links('a'));
    await replyWithContainers('old');
    expect(outline()).toBe('a[loading]');
    await replyWithContainers('new');
    expect(outline()).toBe('a[new]');
  });
});

describe('setFilter', () => {
  beforeEach(async () => {
    void model.setExpanded('a', true);
    await replyWithContainers('Orders', 'items');
    await model.setExpanded('a', false);
  });

  it('opens what holds a match, keeps what was never listed, and asks for nothing', () => {
    model.setFilter(' ord');
    expect(outline()).toBe('a[Orders] b');
    model.setFilter('zz');
    expect(outline()).toBe('b');
    model.setFilter('');
    expect(outline()).toBe('a b');
    expect(client.pending).toEqual([]);
  });

  it('lets the user close a match', async () => {
    model.setFilter('ord');
    await model.setExpanded('a', false);
    expect(outline()).toBe('a b');
  });
});
