import { expect, it } from 'vitest';

import { APIS } from '.';
import type { IRowView } from '../gestures/rowview';

const filters = [{ path: ['n'], operator: '>', value: 9007199254740993n }] as const;
const sort = [{ path: ['at', 'day'], descending: true }] as const;
const equals = (name: string, value: string): IRowView => ({
  filters: [{ path: [name], operator: '=', value }]
});
const UUID = '123e4567-e89b-12d3-a456-426614174000';
const exampleAt = ([name]: readonly string[]) => (name === '_id' ? { $oid: 'ff' } : 1);

it.each<[keyof typeof APIS, string, IRowView, string]>([
  [
    'nosql',
    'SELECT * FROM c',
    { filters, sort },
    'SELECT * FROM c WHERE c.n > 9007199254740993 ORDER BY c.at.day DESC'
  ],
  [
    'nosql',
    "select * from root r -- mine\nwhere r.a = ' order by --' or r.b order by r.id",
    equals('value', '"'),
    `SELECT * FROM root r WHERE (r.a = ' order by --' or r.b) AND r["value"] = "\\"" ORDER BY r.id`
  ],
  ['nosql', 'SELECT * FROM c ORDER BY c.id', { sort }, 'SELECT * FROM c ORDER BY c.at.day DESC'],
  [
    'nosql',
    'SELECT * FROM c WHERE EXISTS(SELECT t FROM t IN c.tags WHERE t >= 1)',
    { sort },
    'SELECT * FROM c WHERE EXISTS(SELECT t FROM t IN c.tags WHERE t >= 1) ORDER BY c.at.day DESC'
  ],
  ['mongodb', '{}', equals('_id', 'ab'), '{"_id":{"$eq":{"$oid":"ab"}}}'],
  [
    'mongodb',
    '{"a": 1}',
    { filters, sort },
    '[{"$match":{"$and":[{"a":1},{"n":{"$gt":9007199254740993}}]}}, {"$sort":{"at.day":-1}}]'
  ],
  [
    'mongodb',
    '[{"$unwind": "$a"}]',
    { filters: [{ path: ['a'], operator: 'contains', value: '1.(' }] },
    '[{"$unwind":"$a"}, {"$match":{"a":{"$regex":"1\\\\.\\\\(","$options":"i"}}}]'
  ],
  [
    'cassandra',
    'SELECT * FROM t;',
    equals('By', "O'Neil"),
    `SELECT * FROM t WHERE "By" = 'O''Neil' ALLOW FILTERING`
  ],
  [
    'cassandra',
    'SELECT * FROM t',
    equals('id', UUID),
    `SELECT * FROM t WHERE id = ${UUID} ALLOW FILTERING`
  ]
])('adds a view to the %s query %s', (api, base, view, query) => {
  expect(APIS[api].queryForView(base, view, exampleAt)).toEqual({ query });
});

it.each<[keyof typeof APIS, string, IRowView, string]>([
  ['nosql', 'SELECT c.n FROM c', { filters }, 'SELECT *'],
  ['nosql', 'SELECT * FROM c WHERE c.a OFFSET 0 LIMIT 5', { filters }, 'limit'],
  ['mongodb', '{}', equals('$where', 'x'), '"$where"'],
  ['mongodb', '[{"$limit": 5}]', { filters }, '$limit'],
  ['cassandra', 'SELECT * FROM t', { sort }, 'one partition'],
  ['cassandra', 'SELECT * FROM t LIMIT 5', { filters }, 'no other clause'],
  ['cassandra', 'SELECT * FROM t', { filters: [{ ...filters[0], operator: '!=' }] }, 'only whole']
])('says why the %s query %s cannot take a view', (api, base, view, reason) => {
  expect(APIS[api].queryForView(base, view, exampleAt)).toEqual({
    obstacle: expect.stringContaining(reason)
  });
});
