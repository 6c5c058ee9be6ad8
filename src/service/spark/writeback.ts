// Gives rows back what their columns could not hold, from the items that they stand for: the exact
// partition key, and the type of each value that was loaded as JSON text and has not changed.
import { LRUCache } from 'lru-cache';

import { GesturesError } from '../../core/common/errors';
import { childPath, valueAt } from '../../core/common/itemrules';
import {
  isJsonObject,
  propertyOf,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import { listOf, quoted } from '../../core/common/text';
import type { IStruct } from '../../core/schema/sparktypes';
import { valueBehind } from '../../core/spark/jsontext';
import { ANY_ITEM, KeyLevel } from '../../core/spark/keylevel';
import { mixedPaths, pathOf } from '../../core/spark/mixed';
import { withValueAt } from '../../core/spark/setvalue';
import type { ISparkCall } from './call';
import { hasItem, lookUp, type IWanted } from './lookup';
import { USE_RAW_JSON } from './rows';

const MOST_REMEMBERED = 1000;

/** Whether some item meets a condition, which is asked once for each DataFrame that is written. */
const answers = new LRUCache<string, boolean>({ max: MOST_REMEMBERED });

export class WriteBack {
  /** @param _isStored Whether a column's values are stored as they are, rather than parsed or unused. */
  constructor(
    private readonly _call: ISparkCall,
    schema: IStruct,
    private readonly _keyPaths: readonly (readonly string[])[],
    private readonly _isStored: (column: string) => boolean
  ) {
    this._levels = _keyPaths.map(segments => new KeyLevel(segments, schema, _call.options));
    this._mixed = mixedPaths(schema);
  }

  /** Whether `restore` may well refuse a row. Only rows read from this container are worth asking for. */
  async mayRefuse(isFromHere: boolean, signal: AbortSignal): Promise<boolean> {
    if (this._levels.some(({ path }) => this._mixed.has(path))) {
      return true;
    }
    for (const conditions of isFromHere ? this._levels.flatMap(({ clashes }) => clashes) : []) {
      let areMet = true;
      for (const condition of conditions) {
        areMet &&= await hasItem(this._call, condition, signal);
      }
      if (areMet) {
        return true;
      }
    }
    return false;
  }

  /** Throws if a row could stand for several items. `batch` names the DataFrame that it is from. */
  async restore(
    given: readonly IJsonObject[],
    batch: string,
    signal: AbortSignal
  ): Promise<IJsonObject[]> {
    const rows = given.map(row => this._withKeyParents(row));
    const wanted = new Map<IJsonObject, IWanted>();
    for (const row of rows) {
      const levels = this._levels.map(level => level.candidates(row));
      const doubts = this._holdsJsonText(row)
        ? [ANY_ITEM]
        : levels.flatMap(({ others }) => others ?? []);
      for (const condition of doubts) {
        if (typeof row.id === 'string' && (await this._exists(condition, batch, signal))) {
          wanted.set(row, { id: row.id, key: levels.map(({ keys }) => keys) });
        }
      }
    }
    const found = await lookUp(this._call, this._keyPaths, [...wanted.values()], signal);
    return rows.map(row => {
      const id = wanted.get(row)?.id ?? '';
      const items = (found.get(id) ?? []).filter(item =>
        this._levels.every(level => level.matches(row, item))
      );
      if (items.length > 1) {
        throw this._ambiguity(id, items);
      }
      return this._withTypes(this._withKey(row, items[0]), items[0]);
    });
  }

  /** An object that holds the key is JSON text if other items have no object there. */
  private _withKeyParents(row: IJsonObject): IJsonObject {
    let restored = row;
    for (const segments of this._mixed.size > 0 ? this._keyPaths : []) {
      for (let length = 1; length < segments.length; length++) {
        const parent = segments.slice(0, length);
        const text = this._mixed.has(pathOf(parent)) && valueAt(restored, parent);
        const value = typeof text === 'string' && valueBehind(text);
        restored = isJsonObject(value) ? withValueAt(restored, parent, value) : restored;
      }
    }
    return restored;
  }

  private _withKey(row: IJsonObject, item: IJsonObject | undefined): IJsonObject {
    return this._levels.reduce((restored, { segments, path }) => {
      const key = valueAt(row, segments);
      const stored = item ? valueAt(item, segments) : key;
      const isMixed = this._mixed.has(path);
      if (!item && key === null && isMixed && this._isStored(segments[0] ?? '')) {
        this._warn(
          `null-key:${path}`,
          `A column cannot tell an absent partition key from a null one, so ${quoted(path)} is now null in both cases, and two such items of one id become one.`
        );
      }
      if (stored !== key && stored !== undefined && stored !== null && !isMixed) {
        this._warn(
          `key:${path}`,
          `A row with ${describeKey(key)} for the partition key ${quoted(path)} was taken to mean the item of its id with ${describeKey(stored)}, which this column shows the same way.`
        );
      }
      return stored === key ? restored : withValueAt(restored, segments, stored);
    }, row);
  }

  private _holdsJsonText(row: IJsonObject): boolean {
    let holds = false;
    this._mapJsonText(row, undefined, text => {
      holds = true;
      return text;
    });
    return holds;
  }

  private _withTypes(row: IJsonObject, item: IJsonObject | undefined): IJsonObject {
    return this._mapJsonText(row, item, (text, stored, path) => {
      if (stored === text || (stored !== undefined && stringifyJson(stored) === text)) {
        return stored;
      }
      this._warn(
        `text:${path}`,
        `${quoted(path)} was loaded as JSON text, because its values have no one type. It is now text in the items that are new or where it changed.`
      );
      return text;
    });
  }

  /** Replace each string that may be the JSON of another value, given what the item has there. */
  private _mapJsonText(
    row: IJsonObject,
    item: IJsonObject | undefined,
    replace: (text: string, stored: JsonValue | undefined, path: string) => JsonValue
  ): IJsonObject {
    const visit = (value: JsonValue, stored: JsonValue | undefined, path: string): JsonValue => {
      if (typeof value === 'string') {
        const isJson = this._mixed.has(path) && valueBehind(value) !== undefined;
        return isJson ? replace(value, stored, path) : value;
      }
      if (Array.isArray(value)) {
        const elements = Array.isArray(stored) ? stored : [];
        return value.map((element, at) => visit(element, elements[at], `${path}[]`));
      }
      if (!isJsonObject(value)) {
        return value;
      }
      const members = Object.entries(value).map(([name, member]): [string, JsonValue] => [
        name,
        path === '' && !this._isStored(name)
          ? member
          : visit(member, propertyOf(stored, name), childPath(path, name))
      ]);
      return Object.fromEntries(members);
    };
    return this._mixed.size > 0 ? (visit(row, item, '') as IJsonObject) : row;
  }

  /** Keys such as "12345" are common, and most containers have no number to take them for. */
  private async _exists(condition: string, batch: string, signal: AbortSignal): Promise<boolean> {
    const question = `${batch} ${condition}`;
    const exists = answers.get(question) ?? (await hasItem(this._call, condition, signal));
    answers.set(question, exists);
    return exists;
  }

  private _ambiguity(id: string, items: readonly IJsonObject[]): GesturesError {
    const differences = this._levels.flatMap(({ segments, path }) => {
      const keys = new Set(items.map(item => describeKey(valueAt(item, segments))));
      return keys.size > 1 ? `${quoted(path)} is ${listOf([...keys].sort(), 'or')}` : [];
    });
    return new GesturesError(
      'invalid',
      `The row with the id ${quoted(id)} could mean ${items.length} items of ${quoted(this._call.container)}, whose partition key ${listOf(differences, 'and')}: the DataFrame shows these alike. ${USE_RAW_JSON}`
    );
  }

  private _warn(topic: string, message: string): void {
    const { warnings } = this._call;
    if (!warnings.some(warning => warning.topic === topic)) {
      warnings.push({ topic, message: `${message} ${USE_RAW_JSON}` });
    }
  }

  private readonly _levels: readonly KeyLevel[];
  private readonly _mixed: ReadonlySet<string>;
}

function describeKey(key: JsonValue | undefined): string {
  return key === undefined ? 'absent' : typeof key === 'string' ? quoted(key) : stringifyJson(key);
}
