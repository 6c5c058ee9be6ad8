// Loads and writes as our jar asks for them, on a sandbox that lasts for one test file.
import { afterAll, expect } from 'vitest';

import { stringifyJson, type IJsonObject, type JsonValue } from '../../core/common/json';
import { field, struct, type IStruct, type SparkType } from '../../core/schema/sparktypes';
import { startSandbox } from '../../sandbox';
import { EVERY_ITEM } from '../clients/client';
import { createContext } from '../routes/context';
import { sparkRoutes } from '../routes/spark';
import { withoutSystemProperties } from '../spark/writecolumns';
import { accountOf } from './clients';
import { temporaryFolders } from './folders';

const newFolder = temporaryFolders();
const sandbox = await startSandbox({ folder: newFolder(), samples: false });
const context = createContext(newFolder(), 'python');
const routes = sparkRoutes(context);
context.links.add({
  name: 'a',
  api: 'nosql',
  database: 'd',
  readOnly: false,
  ...accountOf(sandbox)
});
export const client = context.clients.forNoSqlLink('a');
afterAll(() => sandbox.close());

type Options = Record<string, string>;

interface IFrame {
  schema: IStruct;
  rows: JsonValue[][];
}

interface IReply extends IFrame {
  cursors: unknown[];
  cursor?: unknown;
  write: string;
  origin: unknown;
  offset: unknown;
  warnings?: { topic: string; message: string }[];
}

export const columns = (types: Record<string, SparkType>) =>
  struct(Object.entries(types).map(([name, type]) => field(name, type)));
export const frame = (types: Record<string, SparkType>, ...rows: JsonValue[][]) => ({
  schema: columns(types),
  rows
});
export const sorted = (items: IJsonObject[]) =>
  items.toSorted((a, b) => stringifyJson(a).localeCompare(stringifyJson(b)));

let made = 0;

export async function newContainer(items: IJsonObject[], ...partitionKey: string[]) {
  const name = `c${made++}`;
  await client.createContainer({ name, partitionKey }, 10_000);
  expect((await client.upsert(name, items)).failures).toEqual([]);
  const warnings = new Map<string, string>();
  const call = async (route: string, more: Options, fields: object) => {
    const chosen = Object.entries({ ...more, container: name });
    const options = {
      'spark.synapse.linkedService': 'a',
      ...Object.fromEntries(chosen.map(([option, value]) => [`spark.cosmos.${option}`, value]))
    };
    const common = { format: 'cosmos.oltp', streaming: false, sparkConf: {}, application: name };
    const request = routes[route]?.request.parse({ ...common, options, ...fields });
    const reply = (await routes[route]?.answer(request, new AbortController().signal)) as IReply;
    reply.warnings?.forEach(({ topic, message }) => warnings.set(topic, message));
    return reply;
  };
  const readRows = async (options: Options, plan: object, scan: object, kind: object = {}) => {
    const rows: JsonValue[][] = [];
    for (let cursor of (await call('plan', options, { ...kind, ...plan })).cursors) {
      while (cursor) {
        const page = await call('page', options, { ...kind, ...scan, pruned: false, cursor });
        rows.push(...page.rows);
        cursor = page.cursor;
      }
    }
    return rows;
  };
  return {
    name,
    warnings: () => [...warnings.values()],
    async load(options: Options = {}, given?: IStruct, filters: object[] = []): Promise<IFrame> {
      const { schema } = await call('describe', options, { schema: given });
      const scan = { schema: { ...schema, whole: given ? undefined : schema }, filters };
      return { schema, rows: await readRows(options, {}, scan) };
    },
    /** The first micro-batch of a stream that is loaded before `change` runs. */
    async stream(options: Options, change: () => Promise<unknown>): Promise<IFrame> {
      const kind = { format: 'cosmos.oltp.changeFeed', streaming: true };
      const { schema, origin } = await call('describe', options, kind);
      await change();
      const { offset } = await call('advance', options, { ...kind, origin, limited: false });
      const rows = await readRows(options, { to: offset }, { schema, filters: [] }, kind);
      return { schema, rows };
    },
    async save({ schema, rows }: IFrame, options: Options = {}) {
      const { write } = await call('prepare', options, { schema, mode: 'Append' });
      await call('write', options, { schema, mode: 'Append', write, rows });
    },
    async items() {
      const pager = client.query(name, EVERY_ITEM, { pageSize: 1000 });
      const stored: IJsonObject[] = [];
      while (pager.hasMore) {
        stored.push(...((await pager.next()).items as IJsonObject[]));
      }
      return sorted(stored.map(withoutSystemProperties));
    }
  };
}
