import { expect, it } from 'vitest';

import { runQuery } from '../testing/query';

const ITEM = { list: Array.from({ length: 1000 }, (_, n) => n), text: 'a'.repeat(100_000) };
const times = (count: number, part: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => part(n)).join(' ');
const doubling = (twice: (name: string) => string) =>
  `SELECT VALUE v60 FROM c JOIN c.text v0 ${times(60, n => `JOIN (SELECT VALUE ${twice(`v${n}`)}) v${n + 1}`)}`;

it.each([
  ['brackets', `SELECT ${'('.repeat(50_000)}`, 'too deeply'],
  ['a long sum', `SELECT ${'1+'.repeat(20_000)}1`, 'too deeply'],
  ['subqueries', `SELECT ${'(SELECT '.repeat(300)}1${')'.repeat(300)}`, 'too deeply'],
  ['many JOINs', `SELECT 1 FROM c ${times(101, n => `JOIN c.list a${n}`)}`, 'at most 100'],
  [
    'a huge JOIN',
    `SELECT COUNT(1) FROM c ${times(4, n => `JOIN a${n} IN c.list`)}`,
    'too much work'
  ],
  [
    'a huge JOIN in pages',
    `SELECT a0 FROM c ${times(4, n => `JOIN a${n} IN c.list`)}`,
    'too much work'
  ],
  ['nested FROMs', `${'SELECT * FROM ('.repeat(20)}SELECT * FROM c${')'.repeat(20)}`, 'too deeply'],
  ['doubling text', doubling(name => `${name} || ${name}`), '4 MB'],
  ['doubling arrays', doubling(name => `[${name}, ${name}]`), 'too much work'],
  ['REPLACE', 'SELECT REPLACE(c.text, "a", c.text) FROM c', '4 MB'],
  ['a huge result', `SELECT VALUE [${times(50, () => 'c.text,')} 1] FROM c`, '4 MB'],
  ['LIKE', 'SELECT c.text LIKE "%" || LEFT(c.text, 50000) || "b" FROM c', 'too much work'],
  ['backtracking', 'SELECT RegexMatch(LEFT(c.text, 60), "(a+)+b") FROM c', 'takes too long']
])('stops %s, and then goes on', async (_, query, cause) => {
  await expect(runQuery(query, [ITEM], { size: 100 })).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining(cause)
  });
  expect(await runQuery('SELECT VALUE COUNT(1)')).toEqual([1]);
});

it('runs what is merely large', async () => {
  const join =
    'SELECT VALUE COUNT(1) FROM c JOIN a IN c.list JOIN b IN (SELECT VALUE ARRAY_SLICE(c.list, 0, 100))';
  expect(await runQuery(join, [ITEM])).toEqual([100_000]);
  const filter = `SELECT VALUE 1 FROM c WHERE ${times(5000, n => `c.list[9] = ${n} OR`)} false`;
  expect(await runQuery(filter, [ITEM])).toEqual([1]);
  const like = `SELECT VALUE c.text LIKE "${'%a'.repeat(50)}%b" FROM c`;
  expect(await runQuery(like, [ITEM])).toEqual([false]);
});
