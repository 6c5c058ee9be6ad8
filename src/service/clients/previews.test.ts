import { expect, it } from 'vitest';

import { Previews } from './previews';

function pagerOf(...pages: number[][]) {
  return {
    get hasMore() {
      return pages.length > 0;
    },
    next: () => Promise.resolve({ items: pages.shift()!, requestCharge: 3 })
  };
}

it('pages past empty pages', async () => {
  expect(await new Previews().start(pagerOf([], [], [1]), { limit: 5 })).toEqual({
    items: [1],
    requestCharge: 9,
    more: false,
    capped: false
  });
});

it('stops at the limit, and goes on with what it has paid for', async () => {
  const previews = new Previews();
  const first = await previews.start(pagerOf([1, 2, 3], [4]), { limit: 2 });
  expect(first).toMatchObject({ items: [1, 2], requestCharge: 3, more: true, capped: false });
  const second = await previews.resume(first.cursor!, { limit: 1 });
  expect(second).toMatchObject({ items: [3], requestCharge: 0, more: true });
  await expect(previews.resume(first.cursor!, { limit: 1 })).rejects.toThrow('Run the query again');
});

it('stops at the RU cap, and says so', async () => {
  expect(
    await new Previews().start(pagerOf([], [], [1]), { limit: 5, maxRequestCharge: 5 })
  ).toMatchObject({
    items: [],
    requestCharge: 6,
    more: true,
    capped: true
  });
});
