import { setTimeout as sleep } from 'node:timers/promises';

import fc from 'fast-check';
import { expect, it } from 'vitest';

import type { IJsonObject, JsonValue } from '../../core/common/json';
import { noAllVersionsFeed, readTable, useContainers } from './testing/fixture';

const newContainer = await useContainers();

const identity = fc.record(
  { id: fc.constantFrom('a', 'b', 'c', 'd', 'e'), pk: fc.constantFrom('p', 'q', '', null) },
  { requiredKeys: ['id'], noNullPrototype: true }
);
const value = fc.constantFrom<JsonValue>(1, 2, 0.5, 'text', true, null);
const write = fc.tuple(identity, fc.dictionary(fc.constantFrom('x', 'y', 'z'), value));
const step = fc.oneof(
  { weight: 6, arbitrary: fc.record({ write }) },
  { weight: 3, arbitrary: fc.record({ remove: identity }) },
  { weight: 2, arbitrary: fc.constantFrom({ sync: true }, { sync: true }, { split: true }) },
  {
    weight: 1,
    arbitrary: fc.record({ kill: fc.constantFrom('writer', 'service'), afterMs: fc.nat(60) })
  }
);

const sorted = (rows: IJsonObject[]) =>
  rows.map(row => JSON.stringify(row, Object.keys(row).sort())).sort();

it.each([
  { seed: 1, deletes: 'feed' },
  { seed: 2, deletes: 'comparison' }
])('ends equal to a model, with deletes by $deletes', async ({ seed, deletes }) => {
  // Without every version, which value came first depends on timing, so those types are fixed here.
  const first = {
    id: 'first',
    pk: 'p',
    ...(deletes === 'comparison' && { x: 1, y: 'text', z: true })
  };
  const account = await newContainer([first]);
  account.proxy.fault = deletes === 'comparison' ? noAllVersionsFeed : undefined;
  await (await account.enable()).sync();

  const items = new Map<string, IJsonObject>();
  const types = new Map<string, string>();
  const keyOf = ({ id, pk = {} }: IJsonObject) => JSON.stringify([id, pk]);
  const note = (item: IJsonObject) => {
    items.set(keyOf(item), item);
    for (const [name, given] of Object.entries(item).filter(entry => entry[1] !== null)) {
      types.set(name, types.get(name) ?? typeof given);
    }
  };
  note(first);

  for (const next of fc.sample(step, { seed, numRuns: 110 })) {
    if ('write' in next) {
      const item = { ...next.write[0], ...next.write[1] };
      await account.upsert([item]);
      note(item);
    } else if ('remove' in next) {
      await account.remove([next.remove]);
      items.delete(keyOf(next.remove));
    } else if ('kill' in next) {
      account.store.sync().catch(() => undefined);
      await sleep(next.afterMs);
      if (next.kill === 'writer') {
        account.stores.writer.kill();
      } else {
        account.restart();
      }
    } else {
      await ('split' in next ? account.split() : account.store.sync());
    }
  }
  await account.store.sync();

  const entries = [...items.values()].map(item =>
    Object.entries(item).filter(([, v]) => v !== null)
  );
  const fits = ([name, given]: [string, JsonValue]) => typeof given === types.get(name);
  const { status } = account.store;
  expect(sorted(readTable(status.path))).toEqual(
    sorted(entries.map(own => Object.fromEntries(own.filter(fits))))
  );
  expect(status).toMatchObject({
    state: 'current',
    deletes,
    rows: items.size,
    lostValues: entries.flat().filter(entry => !fits(entry)).length
  });
});
