import { expect, it } from 'vitest';

import { PathTree } from '../query/pathtree';
import { queryBox } from '../testing/querybox';
import { language } from './querylanguage';

const box = queryBox(language, PathTree.of({ items: [{ city: 'Oslo', 'Sent at': 1 }] }));

it('completes columns as CQL names them', () => {
  expect(box.completed('SELECT "Se|" FROM t', '"Sent at"')).toBe('SELECT "Sent at" FROM t');
  expect(box.labels('SELECT c|')).toEqual(expect.arrayContaining(['city', 'count', 'LIMIT']));
  expect(box.labels("SELECT * FROM t WHERE city = 'c|'")).toEqual([]);
});

it("leaves alone what only NoSQL's language lacks", () => {
  expect(box.problems('SELECT COUNT(*) /* all */ FROM t WHERE id = 1 LIMIT 5;')).toEqual([]);
});

it.each([
  ['SELECT *\n FORM t', "line 2:1 mismatched input 'FORM' expecting K_FROM", 'FORM'],
  ['SELECT * FROM t WHERE', "line 0:-1 no viable alternative at input '<EOF>'", 'WHERE'],
  ['SELECT City2 FROM t', 'Undefined column name city2 in table k.t', 'City2']
])('points into %j', (query, message, text) => {
  expect(box.problems(query, `The server says: ${message}`)).toMatchObject([{ text }]);
});

it('adds ALLOW FILTERING where the server asks for it', () => {
  const message = 'despite the performance unpredictability, use ALLOW FILTERING';
  expect(box.fixed('SELECT * FROM t WHERE n > 1; -- slow', message)).toBe(
    'SELECT * FROM t WHERE n > 1 ALLOW FILTERING; -- slow'
  );
});
