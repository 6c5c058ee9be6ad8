import { GatewayError, Substatus, badRequest } from '../common/errors';
import { stringifyJson } from '../common/json';
import { resourceId } from '../keys/identity';
import { keyPaths } from '../keys/partitionkey';
import { evenRanges, mergeRanges, splitRange, type IRange } from '../keys/ranges';
import { peakOf, type ContainerDefinition, type Throughput } from './definitions';
import { now, type Storage } from './storage';

export interface IDatabase {
  readonly serial: number;
  readonly id: string;
  readonly rid: string;
  readonly self: string;
  readonly ts: number;
  readonly throughput?: Throughput;
}

export interface IContainer extends IDatabase {
  readonly database: number;
  readonly revision: number;
  readonly definition: ContainerDefinition;
  readonly keyPaths: string[][];
  readonly ranges: readonly IRange[];
  /** The last LSN that the change log has dropped. */
  readonly forgotten: number;
  /** On a replica that lags, the last LSN that it has. */
  readonly asOf?: number;
}

interface IDatabaseRow extends Pick<IDatabase, 'serial' | 'id' | 'ts'> {
  throughput: string | null;
}

interface IContainerRow
  extends IDatabaseRow, Pick<IContainer, 'database' | 'revision' | 'forgotten'> {
  definition: string;
  ranges: string;
}

const DEFAULT_THROUGHPUT = { manual: 400 };
/** More than Azure's one, so that even a small container exercises routing and merging. */
const MIN_RANGES = 2;
const RANGE_THROUGHPUT = 10_000;

/** The account's databases and containers. */
export class Catalog {
  constructor(private readonly _storage: Storage) {}

  databases(): IDatabase[] {
    const sql = 'SELECT * FROM databases ORDER BY serial';
    return Array.from(this._storage.rows<IDatabaseRow>(sql), toDatabase);
  }

  /** Look a database up by its name or its resource id. */
  findDatabase(name: string): IDatabase | undefined {
    const row = this._storage.get('SELECT * FROM databases WHERE id = ?', name);
    return row ? toDatabase(row as IDatabaseRow) : this.databases().find(({ rid }) => rid === name);
  }

  database(name: string): IDatabase {
    return this.findDatabase(name) ?? missing(`The database "${name}"`);
  }

  createDatabase(id: string, throughput?: Throughput): IDatabase {
    if (this.findDatabase(id)) {
      throw new GatewayError(409, `The database "${id}" already exists.`);
    }
    const sql = 'INSERT INTO databases (id, ts, throughput) VALUES (?, ?, ?)';
    this._storage.run(sql, id, now(), throughput ? JSON.stringify(throughput) : null);
    return this.database(id);
  }

  deleteDatabase(database: IDatabase): void {
    this._storage.transaction(() => {
      this.containers(database).forEach(container => this.deleteContainer(container));
      this._storage.run('DELETE FROM databases WHERE serial = ?', database.serial);
    });
  }

  containers(database: IDatabase): IContainer[] {
    const sql = 'SELECT * FROM containers WHERE database = ? ORDER BY serial';
    return Array.from(this._storage.rows<IContainerRow>(sql, database.serial), toContainer);
  }

  allContainers(): IContainer[] {
    return this.databases().flatMap(database => this.containers(database));
  }

  /** Look a container up by its name or its resource id. */
  findContainer(database: IDatabase, name: string): IContainer | undefined {
    const sql = 'SELECT * FROM containers WHERE database = ? AND id = ?';
    const row = this._storage.get(sql, database.serial, name);
    if (row) {
      return toContainer(row as IContainerRow);
    }
    return name.endsWith('=') ? this.containers(database).find(c => c.rid === name) : undefined;
  }

  container(databaseName: string, name: string, substatus?: number): IContainer {
    const database =
      this.findDatabase(databaseName) ??
      missing(`The database "${databaseName}"`, Substatus.ownerMissing);
    return this.findContainer(database, name) ?? missing(`The container "${name}"`, substatus);
  }

  createContainer(
    database: IDatabase,
    definition: ContainerDefinition,
    requested?: Throughput
  ): IContainer {
    if (this.findContainer(database, definition.id)) {
      throw new GatewayError(409, `The container "${definition.id}" already exists.`);
    }
    const throughput = requested ?? (database.throughput ? undefined : DEFAULT_THROUGHPUT);
    this._storage.run(
      `INSERT INTO containers (database, id, ts, throughput, definition, ranges)
       VALUES (?, ?, ?, ?, ?, ?)`,
      database.serial,
      definition.id,
      now(),
      throughput ? JSON.stringify(throughput) : null,
      stringifyJson(definition),
      JSON.stringify(evenRanges(definition.partitionKey, rangesFor(throughput)))
    );
    return this.container(database.id, definition.id);
  }

  replaceContainer(container: IContainer, definition: ContainerDefinition): void {
    const fixedPart = ({ id, partitionKey }: ContainerDefinition): string =>
      JSON.stringify([id, partitionKey.paths, partitionKey.kind]);
    if (fixedPart(definition) !== fixedPart(container.definition)) {
      throw badRequest("A container's id and partition key cannot be changed.");
    }
    this._storage.transaction(() => {
      this._storage.run(
        'UPDATE containers SET definition = ?, ts = ?, revision = revision + 1 WHERE serial = ?',
        stringifyJson({ ...definition, partitionKey: container.definition.partitionKey }),
        now(),
        container.serial
      );
      if (definition.defaultTtl !== container.definition.defaultTtl) {
        this._storage.run(
          `UPDATE items SET expires = iif(?1 IS NULL, NULL, ts + nullif(coalesce(ttl, ?1), -1))
           WHERE container = ?2`,
          definition.defaultTtl ?? null,
          container.serial
        );
      }
    });
  }

  deleteContainer({ serial }: IContainer): void {
    this._storage.transaction(() => {
      this._storage.run('DELETE FROM items WHERE container = ?', serial);
      this._storage.run('DELETE FROM changes WHERE container = ?', serial);
      this._storage.run('DELETE FROM containers WHERE serial = ?', serial);
    });
  }

  /** Change throughput. As in Azure, a container splits when its ranges cannot carry it. */
  setThroughput(owner: IDatabase | IContainer, throughput: Throughput): void {
    this._storage.transaction(() => {
      const table = 'ranges' in owner ? 'containers' : 'databases';
      const sql = `UPDATE ${table} SET throughput = ? WHERE serial = ?`;
      this._storage.run(sql, JSON.stringify(throughput), owner.serial);
      if ('ranges' in owner) {
        let { ranges } = owner;
        while (ranges.length < rangesFor(throughput)) {
          const widest = ranges.reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a));
          ranges = this.split({ ...owner, ranges }, widest);
        }
      }
    });
  }

  /** Split a range in two, and return all of the container's ranges. */
  split(container: IContainer, range: IRange): IRange[] {
    const { definition, ranges } = container;
    return this._setRanges(container, splitRange(definition.partitionKey, ranges, range));
  }

  /** Join two neighbouring ranges, and return all of the container's ranges. */
  merge(container: IContainer, left: IRange, right: IRange): IRange[] {
    const { definition, ranges } = container;
    return this._setRanges(container, mergeRanges(definition.partitionKey, ranges, left, right));
  }

  private _setRanges(container: IContainer, ranges: IRange[]): IRange[] {
    const sql = 'UPDATE containers SET ranges = ? WHERE serial = ?';
    this._storage.run(sql, JSON.stringify(ranges), container.serial);
    return ranges;
  }
}

function rangesFor(throughput?: Throughput): number {
  return Math.max(MIN_RANGES, Math.ceil((throughput ? peakOf(throughput) : 0) / RANGE_THROUGHPUT));
}

function missing(subject: string, substatus?: number): never {
  throw new GatewayError(404, `${subject} does not exist.`, substatus);
}

function toDatabase(row: IDatabaseRow): IDatabase {
  const rid = resourceId(row.serial);
  const throughput = row.throughput ? (JSON.parse(row.throughput) as Throughput) : undefined;
  return { ...row, rid, self: `dbs/${rid}/`, throughput };
}

function toContainer(row: IContainerRow): IContainer {
  const rid = resourceId(row.database, row.serial);
  const definition = JSON.parse(row.definition) as ContainerDefinition;
  return {
    ...toDatabase(row),
    database: row.database,
    revision: row.revision,
    forgotten: row.forgotten,
    rid,
    self: `dbs/${resourceId(row.database)}/colls/${rid}/`,
    definition,
    keyPaths: keyPaths(definition.partitionKey),
    ranges: JSON.parse(row.ranges) as IRange[]
  };
}
