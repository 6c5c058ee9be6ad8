import {
  ChangeFeedMode,
  ChangeFeedStartFrom,
  type ChangeFeedIteratorOptions,
  type ChangeFeedPullModelIterator,
  type Container
} from '@azure/cosmos';
import { describe, expect, it, vi } from 'vitest';

import { advanceClock } from '../testing/clock';
import { numbered, sequence, sortedNumbers, upsert, useSandbox } from '../testing/fixture';

const { sandbox, client, fill, docs, split, reopen } = await useSandbox({ samples: true });
const LATEST = { 'a-im': 'Incremental Feed' };
const ALL_VERSIONS = { 'a-im': 'Full-Fidelity Feed' };

/** The fields that these tests read, of an item or of an all-versions record. */
interface IRecord {
  n: number;
  _lsn: number;
  current: { n: number };
  metadata: { operationType: string; lsn: number };
}

function open(
  container: Container,
  changeFeedStartFrom: ChangeFeedStartFrom,
  options: ChangeFeedIteratorOptions = {}
): ChangeFeedPullModelIterator<IRecord> {
  return container.items.getChangeFeedIterator({
    changeFeedStartFrom,
    maxItemCount: 7,
    ...options
  });
}

async function catchUp(feed: ChangeFeedPullModelIterator<IRecord>) {
  const records: IRecord[] = [];
  for (;;) {
    const page = await feed.readNext();
    if (page.statusCode === 304) {
      return { records, token: page.continuationToken };
    }
    records.push(...page.result);
  }
}

const numbersIn = async (feed: ChangeFeedPullModelIterator<IRecord>) =>
  sortedNumbers((await catchUp(feed)).records);

describe('the latest-version feed', () => {
  it('gives each living item once, in its newest state', async () => {
    const container = await fill(numbered(30));
    await container.item('item0', 'key0').delete();
    await upsert(container, [{ id: 'item1', pk: 'key1', n: 30 }]);
    const feed = open(container, ChangeFeedStartFrom.Beginning());
    expect(await numbersIn(feed)).toEqual(sequence(29, 2));
    expect(await numbersIn(feed)).toEqual([]);
  });

  it('starts from now, and from a token', async () => {
    const container = await fill(numbered(10));
    const { records, token } = await catchUp(open(container, ChangeFeedStartFrom.Now()));
    expect(records).toEqual([]);
    await upsert(container, numbered(20, 10));
    const resumed = open(container, ChangeFeedStartFrom.Continuation(token));
    expect(await numbersIn(resumed)).toEqual(sequence(20, 10));
  });

  it('starts from a time', async () => {
    const container = await fill(numbered(10));
    advanceClock(60);
    const start = new Date();
    await upsert(container, numbered(20, 10));
    expect(await numbersIn(open(container, ChangeFeedStartFrom.Time(start)))).toEqual(
      sequence(20, 10)
    );
  });

  it('reads one range, or one key', async () => {
    const container = await fill(numbered(50));
    const parts = await Promise.all(
      (await container.getFeedRanges()).map(range =>
        numbersIn(open(container, ChangeFeedStartFrom.Beginning(range)))
      )
    );
    expect(parts.map(part => part.length > 0)).toEqual([true, true]);
    expect(parts.flat().sort((a, b) => a - b)).toEqual(sequence(50));
    expect(await numbersIn(open(container, ChangeFeedStartFrom.Beginning('key3')))).toEqual([
      3, 26, 49
    ]);
  });

  it('loses and repeats nothing across splits, under way or from a token', async () => {
    const container = await fill(numbered(60));
    const feed = open(container, ChangeFeedStartFrom.Beginning());
    const { result: first, continuationToken } = await feed.readNext();
    await split(container, '0');
    await split(container);
    await upsert(reopen(container), numbered(20, 60));
    const resumed = open(reopen(container), ChangeFeedStartFrom.Continuation(continuationToken));
    for (const rest of [feed, resumed]) {
      expect(sortedNumbers([...first, ...(await catchUp(rest)).records])).toEqual(sequence(80));
    }
  });

  it('keeps a transaction in one page, under one LSN', async () => {
    const container = await fill();
    await container.items.batch(
      sequence(9).map(n => ({ operationType: 'Create', resourceBody: { id: `${n}`, pk: 'a' } })),
      'a'
    );
    const { result } = await open(container, ChangeFeedStartFrom.Beginning('a')).readNext();
    expect(result.map(record => record._lsn)).toEqual(Array(9).fill(1));
  });
});

describe('the all-versions feed', () => {
  const mode = { changeFeedMode: ChangeFeedMode.AllVersionsAndDeletes };

  it('gives every change in order, across a split', async () => {
    const container = await fill([{ id: 'a', pk: 'k', n: 0 }], { defaultTtl: -1 });
    const feed = open(container, ChangeFeedStartFrom.Now(), mode);
    await catchUp(feed);
    await container.items.upsert({ id: 'a', pk: 'k', n: 1 });
    await container.item('a', 'k').patch([{ op: 'incr', path: '/n', value: 1 }]);
    await split(container);
    await container.item('a', 'k').delete();
    await container.items.create({ id: 'a', pk: 'k', n: 3, ttl: 5 });
    advanceClock(6);
    const deletion = { operationType: 'delete', id: 'a', partitionKey: { pk: 'k' } };
    expect((await catchUp(feed)).records).toMatchObject([
      { current: { n: 1 }, metadata: { operationType: 'replace', lsn: 2, previousImageLSN: 1 } },
      { current: { n: 2 }, metadata: { operationType: 'replace', lsn: 3 } },
      { metadata: { ...deletion, timeToLiveExpired: false } },
      { current: { n: 3 }, metadata: { operationType: 'create' } },
      { metadata: { ...deletion, timeToLiveExpired: true } }
    ]);
  });
});

describe('the protocol', () => {
  it('answers 410/1002 for a range that has split, and lists its children', async () => {
    const container = await fill(numbered(5));
    await split(container, '1');
    const gone = await docs(container, 'GET', {
      ...LATEST,
      'x-ms-documentdb-partitionkeyrangeid': '1'
    });
    expect([gone.status, gone.headers.get('x-ms-substatus')]).toEqual([410, '1002']);
    expect((await container.readPartitionKeyRanges().fetchAll()).resources).toMatchObject([
      { id: '0', minInclusive: '', parents: [] },
      { id: '2', parents: ['1'] },
      { id: '3', maxExclusive: 'FF', parents: ['1'] }
    ]);
  });

  it('names the container, so that a reader can tell when it was made again', async () => {
    const container = await fill(numbered(1));
    const { resource } = await container.read();
    for (const start of [{}, { 'if-none-match': '*' }]) {
      const { headers } = await docs(container, 'GET', { ...LATEST, ...start });
      expect(headers.get('x-ms-content-path')).toBe(resource?._rid);
    }
  });

  it.each([
    [ALL_VERSIONS, 'from now or from a token'],
    [{ ...LATEST, 'if-none-match': '"99"' }, 'does not come from this container'],
    [{ ...LATEST, 'if-modified-since': 'soon' }, 'must hold a date'],
    [{ 'a-im': 'Other' }, 'A-IM']
  ])('refuses %o', async (headers, cause) => {
    const response = await docs(await fill(), 'GET', headers);
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(cause)]);
  });
});

it('plays a live feed into the telemetry sample alone', async () => {
  const feed = open(client.database('samples').container('telemetry'), ChangeFeedStartFrom.Now());
  await catchUp(feed);
  sandbox.startLiveFeed('samples', 'telemetry');
  expect(sandbox.liveFeeds()).toMatchObject([{ container: 'telemetry', playing: true }]);
  const reading = await vi.waitUntil(async () => (await catchUp(feed)).records[0], 20_000);
  expect(reading).toMatchObject({ deviceId: expect.stringMatching(/^sensor-/) });
  sandbox.stopLiveFeed('samples', 'telemetry');
  expect(sandbox.liveFeeds()).toMatchObject([{ playing: false }]);
  expect(() => sandbox.startLiveFeed('samples', 'orders')).toThrow('cannot play');
});
