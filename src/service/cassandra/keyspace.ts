import pLimit from 'p-limit';
import * as z from 'zod';

import { cqlName, cqlTable, namesOf } from '../../core/cassandra/cql';
import { GesturesError } from '../../core/common/errors';
import { stringifyJson, type IJsonObject } from '../../core/common/json';
import { compareNames, didYouMean, quoted } from '../../core/common/text';
import type { ContainerInfo, ContainerListing } from '../../core/contract/routes';
import type {
  IDatabaseClient,
  IPage,
  IPager,
  IWriteFailure,
  IWriteResult
} from '../clients/client';
import type { IDatabaseOptions } from '../clients/driver';
import { isSelect } from './select';
import { CassandraSession, chargeOf } from './session';
import { toObject } from './values';

const WRITES_AT_ONCE = 8;
const KINDS = {
  partition_key: 'partition',
  clustering: 'clustering',
  static: 'static',
  regular: 'regular'
} as const;

const tableRow = z.object({ table_name: z.string(), default_time_to_live: z.number().nullish() });
const columnRow = z.object({
  table_name: z.string(),
  column_name: z.string(),
  type: z.string(),
  kind: z.enum(['partition_key', 'clustering', 'static', 'regular']),
  position: z.number().nullish(),
  clustering_order: z.string().nullish()
});

export class CassandraKeyspace implements IDatabaseClient {
  constructor(private readonly _options: IDatabaseOptions) {
    this._session = new CassandraSession(_options, _options.database);
  }

  async listContainers(): Promise<ContainerListing[]> {
    // CQL does not tell a table's throughput.
    return (await this._tables()).map(table => ({ ...table, throughput: { kind: 'unknown' } }));
  }

  async describeContainer(name: string): Promise<ContainerInfo> {
    const tables = await this._tables();
    const table = tables.find(candidate => candidate.name === name);
    if (!table) {
      const advice = didYouMean(
        name,
        tables.map(other => other.name)
      );
      throw new GesturesError(
        'not-found',
        `The keyspace ${quoted(this._options.database)} has no table ${quoted(name)}.${advice}`
      );
    }
    return table;
  }

  createContainer({ name }: ContainerInfo): Promise<ContainerInfo> {
    const message = `There is no table ${quoted(name)}, and a Cassandra table needs its columns first. Make it with the gesture create-table.`;
    return Promise.reject(new GesturesError('invalid', message));
  }

  browse(container: string, query: string | undefined, pageSize: number): IPager {
    if (query !== undefined && !isSelect(query)) {
      throw new GesturesError('invalid', 'A preview runs only CQL that starts with SELECT.');
    }
    const cql = query ?? `SELECT * FROM ${cqlTable(this._options.database, container)}`;
    let pageState: string | undefined;
    const pager = {
      hasMore: true,
      next: async (signal?: AbortSignal): Promise<IPage> => {
        const result = await this._session.execute(cql, [], {
          fetchSize: pageSize,
          pageState,
          signal
        });
        pageState = result.pageState || undefined;
        pager.hasMore = pageState !== undefined;
        return {
          items: result.rows.map(row => toObject(row, result.columns)),
          requestCharge: chargeOf(result)
        };
      }
    };
    return pager;
  }

  /** Cassandra does not say whether a row was there, so each counts as new. */
  async upsert(
    container: string,
    items: readonly IJsonObject[],
    signal?: AbortSignal
  ): Promise<IWriteResult> {
    const { database, writeRefusal } = this._options;
    if (writeRefusal) {
      throw new GesturesError('forbidden', writeRefusal);
    }
    const { columns = [] } = await this.describeContainer(container);
    const nameOf = (key: string): string =>
      columns.some(({ name }) => name === key) ? cqlName(key) : key;
    const cql = `INSERT INTO ${cqlTable(database, container)} JSON ?`;
    const failures: IWriteFailure[] = [];
    let requestCharge = 0;
    const limit = pLimit(WRITES_AT_ONCE);
    // The times keep the items' order, where two have one key.
    const start = Date.now() * 1000 - items.length;
    await limit
      .map(items, async (item, index) => {
        const row = Object.fromEntries(
          Object.entries(item).map(([key, value]) => [nameOf(key), value])
        );
        try {
          const timestamp = start + index;
          const result = await this._session.execute(cql, [stringifyJson(row)], {
            timestamp,
            signal
          });
          requestCharge += chargeOf(result);
        } catch (error) {
          if (!(error instanceof GesturesError && error.code === 'invalid')) {
            throw error;
          }
          failures.push({ index, status: 400, cause: error.message.replace(/^T/, 't') });
        }
      })
      .finally(() => limit.clearQueue());
    return {
      requestCharge,
      created: items.length - failures.length,
      failures: failures.sort((a, b) => a.index - b.index)
    };
  }

  close(): Promise<void> {
    return this._session.close();
  }

  private async _tables(): Promise<ContainerInfo[]> {
    const tables = await this._schema('tables', tableRow);
    const order = Object.keys(KINDS);
    const rows = (await this._schema('columns', columnRow)).sort(
      (a, b) =>
        order.indexOf(a.kind) - order.indexOf(b.kind) || (a.position ?? 0) - (b.position ?? 0)
    );
    const described = tables.map(({ table_name: name, default_time_to_live: ttl }) => {
      const columns = rows
        .filter(row => row.table_name === name)
        .map(row => ({
          name: row.column_name,
          type: row.type,
          kind: KINDS[row.kind],
          ...(row.clustering_order?.toLowerCase() === 'desc' && { descending: true as const })
        }));
      const partitionKey = namesOf(columns, 'partition').map(key =>
        /^\w+$/.test(key) ? `/${key}` : `/${JSON.stringify(key)}`
      );
      return { name, partitionKey, columns, timeToLive: ttl ?? 0 };
    });
    return described.sort((a, b) => compareNames(a.name, b.name));
  }

  private async _schema<Row extends z.ZodObject>(table: string, row: Row): Promise<z.infer<Row>[]> {
    const cql = `SELECT * FROM system_schema.${table} WHERE keyspace_name = ?`;
    const found: z.infer<Row>[] = [];
    let pageState: string | undefined;
    do {
      const result = await this._session.execute(cql, [this._options.database], {
        pageState,
        hints: ['text']
      });
      found.push(...result.rows.map(value => row.parse({ ...value })));
      pageState = result.pageState || undefined;
    } while (pageState);
    return found;
  }

  private readonly _session: CassandraSession;
}
