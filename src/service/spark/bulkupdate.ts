// ItemBulkUpdate: read each row's item, set the row's columns in it, and store it unless it has
// changed since. Unlike a patch it takes any number of columns, and creates an item that is missing.
import type { IUpdateColumn } from '../../core/catalogue/patchcolumns';
import { idProblem, valueAt } from '../../core/common/itemrules';
import {
  isJsonObject,
  parseJson,
  propertyOf,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import { quoted } from '../../core/common/text';
import { withValueAt } from '../../core/spark/setvalue';
import type { WriteOperation } from '../clients/client';
import { Retries } from '../clients/retries';
import type { ISparkCall } from './call';
import { keyText, lookUp } from './lookup';
import { withoutSystemProperties } from './writecolumns';

/** The item was deleted, created or changed between the read and the write. */
const RACES = [404, 409, 412];

export class BulkUpdate {
  constructor(
    private readonly _call: ISparkCall,
    private readonly _rules: readonly IUpdateColumn[],
    private readonly _keyPaths: readonly (readonly string[])[]
  ) {}

  async send(
    rows: readonly IJsonObject[],
    fail: (row: IJsonObject, cause: string) => void,
    signal: AbortSignal
  ): Promise<void> {
    const { client, container } = this._call;
    // The rows of one item make one write, in which later rows win.
    let pending = [...Map.groupBy(rows, row => this._identity(row))];
    const retries = new Retries(signal);
    while (pending.length > 0) {
      const stored = await this._read(
        pending.flatMap(([, group]) => group.slice(0, 1)),
        signal
      );
      const writes = pending.flatMap(entry => {
        const [identity, group] = entry;
        const operation = this._operation(identity, group, stored.get(identity));
        if (typeof operation === 'string') {
          group.forEach(row => fail(row, operation));
          return [];
        }
        return { entry, operation };
      });
      const operations = writes.map(({ operation }) => operation);
      const { failures } = await client.write(container, operations, signal);
      const again =
        failures.some(({ status }) => RACES.includes(status)) && (await retries.afterFailure());
      pending = [];
      for (const { index, status, cause } of failures) {
        const entry = writes[index]?.entry;
        if (entry && RACES.includes(status) && again) {
          pending.push(entry);
        } else {
          entry?.[1].forEach(row => fail(row, cause));
        }
      }
    }
  }

  private async _read(
    rows: readonly IJsonObject[],
    signal: AbortSignal
  ): Promise<Map<string, IJsonObject>> {
    const wanted = rows.flatMap(row =>
      typeof row.id === 'string'
        ? { id: row.id, key: this._keyPaths.map(segments => [valueAt(row, segments)]) }
        : []
    );
    const found = await lookUp(this._call, this._keyPaths, wanted, signal);
    return new Map([...found.values()].flat().map(item => [this._identity(item), item]));
  }

  /** The write of one item's rows, or why there is none. */
  private _operation(
    identity: string,
    rows: readonly IJsonObject[],
    stored: IJsonObject | undefined
  ): WriteOperation | string {
    let item = withoutSystemProperties(stored ?? {});
    for (const [column, given] of rows.flatMap(row => Object.entries(row))) {
      const { path, rawJson } = this._rules.find(rule => rule.column === column) ?? {};
      const segments = path === undefined ? [column] : pointerSegments(path);
      try {
        const value = rawJson && typeof given === 'string' ? parseJson(given) : given;
        item = withValueAt(item, segments, this._merged(valueAt(item, segments), value, segments));
      } catch (error) {
        return error instanceof SyntaxError
          ? `its column ${quoted(column)} is not JSON`
          : `its item has no object or array element to hold ${path ?? column}`;
      }
    }
    if (this._identity(item) !== identity) {
      return idProblem(item.id) ?? 'its column rules would change its id or partition key';
    }
    const ifMatch = stored?._etag;
    return typeof ifMatch === 'string'
      ? { kind: 'replace', item, ifMatch }
      : { kind: 'create', item };
  }

  /** A row must bring the object that holds a nested key, so that does not replace its siblings. */
  private _merged(
    stored: JsonValue | undefined,
    value: JsonValue,
    path: readonly string[]
  ): JsonValue {
    const holdsKey = this._keyPaths.some(key => path.every((name, at) => key[at] === name));
    if (!holdsKey || !isJsonObject(stored) || !isJsonObject(value)) {
      return value;
    }
    const members = Object.entries(value).map(([name, member]): [string, JsonValue] => [
      name,
      this._merged(propertyOf(stored, name), member, [...path, name])
    ]);
    return { ...stored, ...Object.fromEntries(members) };
  }

  private _identity(item: IJsonObject): string {
    return keyText([item.id, ...this._keyPaths.map(segments => valueAt(item, segments))]);
  }
}

function pointerSegments(pointer: string): string[] {
  return pointer
    .replace(/^\//, '')
    .split('/')
    .map(name => name.replaceAll('~1', '/').replaceAll('~0', '~'));
}
