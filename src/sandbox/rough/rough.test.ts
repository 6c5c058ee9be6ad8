import { setTimeout as sleep } from 'node:timers/promises';

import type { Container } from '@azure/cosmos';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';

import { numbered, upsert, useSandbox } from '../testing/fixture';
import { signedFetch } from '../testing/signedfetch';

const { sandbox, fill, docs } = await useSandbox();
const ROOMY = { throughput: 10_000 };

afterEach(() => void vi.useRealTimers());

/** Rough, with a clock that moves only when told. */
function roughen(seed: number): Disposable {
  vi.useFakeTimers({ toFake: ['Date'] });
  const rough = sandbox.roughen(seed);
  onTestFinished(() => rough[Symbol.dispose]());
  return rough;
}

/** A reply's status and body, or `cut`. */
async function outcomeOf(sending: Promise<Response>) {
  try {
    const response = await sending;
    const text = await response.text();
    const substatus = response.headers.get('x-ms-substatus');
    const status = `${response.status}${substatus ? `/${substatus}` : ''}`;
    return { status, body: text && JSON.parse(text), headers: response.headers };
  } catch {
    return { status: 'cut' };
  }
}

async function repeat(count: number, send: () => Promise<Response>, pauseMs = 0) {
  const outcomes = [];
  while (outcomes.length < count) {
    outcomes.push(await outcomeOf(send()));
    vi.setSystemTime(Date.now() + pauseMs);
  }
  return outcomes;
}

const statusesOf = (outcomes: { status: string }[]) => outcomes.map(({ status }) => status);

async function write(container: Container, method: string, id: string, n?: number) {
  const headers = { 'x-ms-documentdb-partitionkey': '["p"]', 'x-ms-documentdb-is-upsert': 'true' };
  const body = n === undefined ? undefined : JSON.stringify({ id, pk: 'p', n });
  for (;;) {
    const outcome = await outcomeOf(docs(container, method, headers, body, body ? undefined : id));
    if (/^(20|404$)/.test(outcome.status)) {
      return outcome.headers?.get('x-ms-session-token') ?? '';
    }
  }
}

it('repeats its faults for a seed, and ends when told', async () => {
  const run = async (seed: number) => {
    const container = await fill([], ROOMY);
    using rough = roughen(seed);
    return statusesOf(await repeat(100, () => docs(container, 'GET')));
  };
  const first = await run(1);
  expect(await run(1)).toEqual(first);
  expect(await run(2)).not.toEqual(first);
  expect(new Set(first).size).toBeGreaterThan(4);
  const container = await fill();
  expect(new Set(statusesOf(await repeat(50, () => docs(container, 'GET'))))).toEqual(
    new Set(['200'])
  );
});

it('reads what a replica had a moment ago, unless a token forbids it', async () => {
  const before = ['changed', 'deleted', 'same'].map(id => ({ id, pk: 'p', n: 0 }));
  const container = await fill(before, ROOMY);
  roughen(1);
  await write(container, 'POST', 'changed', 1);
  await write(container, 'DELETE', 'deleted');
  const token = await write(container, 'POST', 'added', 1);
  const [old, current] = ['changed0,deleted0,same0', 'added1,changed1,same0'];
  const statesOf = async (headers: Record<string, string>) => {
    const outcomes = await repeat(60, () => docs(container, 'GET', headers));
    // A page that was cut short shows nothing of the replica.
    const whole = outcomes.filter(({ body }) => body?.Documents?.length === 3);
    const states = whole.map(({ body }) =>
      body.Documents.map(({ id, n }: { id: string; n: number }) => id + n)
        .sort()
        .join()
    );
    return { states: new Set(states), statuses: statusesOf(outcomes) };
  };

  for (const headers of [{}, { 'a-im': 'Incremental Feed' }] as Record<string, string>[]) {
    expect((await statesOf(headers)).states).toEqual(new Set([old, current]));
    const inSession = await statesOf({ ...headers, 'x-ms-session-token': token });
    expect(inSession.states).toEqual(new Set([current]));
    expect(inSession.statuses).toContain('404/1002');
  }
  const feed = { 'a-im': 'Incremental Feed', 'if-none-match': '"3"' };
  expect((await statesOf(feed)).statuses).toEqual(expect.arrayContaining(['200', '304']));
  vi.setSystemTime(Date.now() + 1001);
  expect((await statesOf({})).states).toEqual(new Set([current]));
});

it('splits and merges, and meanwhile tears the list and refuses the ranges', async () => {
  const container = await fill(numbered(10), ROOMY);
  roughen(1);
  const seen = new Set<string>();
  let count = 2;
  for (let round = 0; round < 300; round++) {
    const [list] = await repeat(
      1,
      () => signedFetch(sandbox, 'GET', `${container.url}/pkranges`),
      60
    );
    const ranges: { id: string; throughputFraction: number }[] | undefined =
      list?.body?.PartitionKeyRanges;
    const share = ranges?.reduce((sum, range) => sum + range.throughputFraction, 0);
    if (ranges && share === 1) {
      seen.add(['merge', 'same', 'split'][Math.sign(ranges.length - count) + 1]!);
      count = ranges.length;
    } else if (ranges) {
      seen.add(share! < 1 ? 'gap' : 'overlap');
      const headers = { 'x-ms-documentdb-partitionkeyrangeid': ranges.at(-1)?.id ?? '0' };
      seen.add((await outcomeOf(docs(container, 'GET', headers))).status);
    }
  }
  expect([...seen]).toEqual(
    expect.arrayContaining(['split', 'merge', 'gap', 'overlap', '410/1000', '410/1007', '410/1008'])
  );
});

it("throttles beyond the container's RU/s, until the time that it names", async () => {
  const container = await fill([], { throughput: 400 });
  await upsert(container, numbered(100));
  roughen(1);
  const outcomes = await repeat(200, () => docs(container, 'GET'));
  const spent = outcomes.reduce(
    (sum, one) => sum + Number(one.headers?.get('x-ms-request-charge') ?? 0),
    0
  );
  // Replies that were cut have spent some too.
  expect(spent).toBeGreaterThan(360);
  expect(spent).toBeLessThan(410);
  expect(statusesOf(outcomes.slice(-20))).not.toContain('200');
  const waits = outcomes.map(one => Number(one.headers?.get('x-ms-retry-after-ms') ?? 0));
  vi.setSystemTime(Date.now() + Math.max(...waits));
  expect(statusesOf(await repeat(5, () => docs(container, 'GET')))).toContain('200');
});

it('is rough while a request holds it so, and for one holder at a time', async () => {
  const hold = (signal?: AbortSignal) =>
    fetch(`${sandbox.endpoint}_sandbox/rough`, {
      method: 'POST',
      headers: { 'x-sandbox-key': sandbox.key },
      body: '{"seed": 1}',
      signal
    });
  const consistency = async () =>
    (await outcomeOf(signedFetch(sandbox, 'GET', '/'))).body.userConsistencyPolicy
      .defaultConsistencyLevel;
  const holder = new AbortController();
  const held = await hold(holder.signal);
  expect([held.status, (await hold()).status, await consistency()]).toEqual([200, 409, 'Session']);
  holder.abort();
  while ((await consistency()) !== 'Strong') {
    await sleep(10);
  }
});
