// From an account's refusal of a query, through the SDK, to its place in the query box.
import { afterAll, beforeEach, describe, expect, it } from 'vitest';

import { messageOf } from '../../core/common/errors';
import { language } from '../../core/nosql/querylanguage';
import { PathTree } from '../../core/query/pathtree';
import { queryBox } from '../../core/testing/querybox';
import { startSandbox } from '../../sandbox';
import { accountOf } from '../testing/clients';
import { temporaryFolders } from '../testing/folders';
import { answer, startFaultProxy } from '../testing/proxy';
import { NoSqlDatabase } from './database';

const sandbox = await startSandbox({ folder: temporaryFolders()(), samples: false });
const proxy = await startFaultProxy(sandbox.endpoint);
const account = accountOf({ ...sandbox, endpoint: proxy.endpoint });
const client = new NoSqlDatabase({ ...account, database: 'd' });
await client.createContainer({ name: 'orders', partitionKey: ['/id'] });
const box = queryBox(language, new PathTree());

beforeEach(() => {
  proxy.fault = undefined;
});

afterAll(async () => {
  proxy.close();
  await sandbox.close();
});

function failureOf(query: string, body?: object): Promise<string> {
  proxy.fault =
    body && (({ url }, response) => !!url?.endsWith('/docs') && answer(response, 400, body));
  const page = client.browse('orders', query.trim(), 10).next();
  return page.then(() => expect.unreachable(), messageOf);
}

const error = (code: string, start: number, end: number, message: string) => ({
  severity: 'Error',
  location: { start, end },
  code,
  message
});
const near = (text: string, start: number) =>
  error('SC1001', start, start + text.length, `Syntax error, incorrect syntax near '${text}'.`);
const unresolved = (text: string, start: number) =>
  error('SC2001', start, start + text.length, `Identifier '${text}' could not be resolved.`);

const TRACE = '\r\nActivityId: 3d7a2504, Microsoft.Azure.Documents.Common/2.14.0';
const wrapped = (lead: string) => (errors: object[]) => ({
  code: 'BadRequest',
  message: `${lead}${JSON.stringify({ errors })}${TRACE}`
});

/** The forms in which the list of errors arrives. */
const BODIES = Object.entries({
  Azure: wrapped('Message: '),
  "Azure's query plan": wrapped('Gateway Failed to Retrieve Query Plan: Message: '),
  'a list with no words before it': wrapped(''),
  'the emulator': (errors: object[]) => ({ errors }),
  'the sandbox': () => undefined
});

describe.each(BODIES)('the reply of %s', (_, bodyOf) => {
  it.each([
    ['SELECT COUNT(*) FROM c', near('*', 13), '*'],
    ['SELECT * FROM c LIMIT 5', near('LIMIT', 16), 'LIMIT 5'],
    ['SELECT * FROM c WHERE c.a IS NULL', near('IS', 26), 'IS NULL'],
    ['SELECT id FROM c', unresolved('id', 7), 'id'],
    ['SELECT * FROM c /* all */', near('/', 16), '/* all */'],
    ['SELECT * FROM c;', error('SC1010', 15, 16, "Syntax error, invalid token ';'."), ';'],
    ['\n  SELEC * FROM c', near('SELEC', 0), 'SELEC'],
    ['SELECT * FORM c', near('FORM', 9), 'FORM'],
    ['SELECT * FROM c WHER c.a = 1', near('c', 21), 'WHER'],
    [
      'SELECT LENGHT(c.id) FROM c',
      error('SC2005', 7, 13, "'LENGHT' is not a recognized built-in function name."),
      'LENGHT'
    ]
  ])('leads to a fix of %j that runs', async (query, listed, text) => {
    const failure = await failureOf(query, bodyOf([listed]));
    expect(failure).not.toMatch(/ActivityId|severity|Gateway/);
    expect(box.problems(query, failure)).toMatchObject([{ text }]);
    proxy.fault = undefined;
    await client.browse('orders', box.fixed(query, failure), 10).next();
  });

  it.each([
    ['SELECT *\nFROM c\nWHERE c.a = = 1', near('=', 28), 28],
    ['SELECT * FROM c WHERE', error('SC1002', 21, 21, 'Syntax error, unexpected end-of-file.'), 16],
    ["SELECT '😀😀😀' 1 FROM c", near('1', 13), 16],
    [
      "SELECT 'abc",
      error('SC1012', 7, 11, "Syntax error, invalid string literal token ''abc'."),
      7
    ],
    [
      'SELECT UPPER() FROM c',
      error('SC2050', 7, 14, 'The UPPER function requires 1 argument(s).'),
      7
    ]
  ])('points into %j', async (query, listed, start) => {
    const message = await failureOf(query, bodyOf([listed]));
    expect(box.problems(query, message)).toMatchObject([{ start, message }]);
  });
});

it('gives each listed error with its code and place', async () => {
  const body = wrapped('Message: ')([unresolved('a', 7), unresolved('b', 10)]);
  expect(await failureOf('SELECT a, b', body)).toBe(
    "The account refused the request: Identifier 'a' could not be resolved. (SC2001 at character 8) Identifier 'b' could not be resolved. (SC2001 at character 11)"
  );
});

it('explains a mistake of which the account says next to nothing', async () => {
  const message = `Message: {"Errors":["One of the input values is invalid."]}${TRACE}`;
  const failure = await failureOf('SELECT id FROM c', { code: 'BadRequest', message });
  expect(failure).toMatch(/request: One of the input values is invalid\.$/);
  expect(box.fixed('SELECT id FROM c', failure)).toBe('SELECT c.id FROM c');
  expect(box.problems('SELECT c.id FROM c', failure)).toEqual([]);
});
