import { z } from 'zod';

import { GatewayError, badRequest, validate } from '../common/errors';
import {
  getProperty,
  isNumber,
  isObject,
  jsonSchema,
  parseNumber,
  setProperty,
  type IJsonObject,
  type Json
} from '../common/json';
import { MAX_PATCH_OPERATIONS } from '../common/limits';
import { compileQuery } from '../query/compiler';

const FIXED_PROPERTIES = new Set(['id', '_rid', '_self', '_etag', '_attachments', '_ts']);

const path = z.string().startsWith('/');
const stepSchema = z.discriminatedUnion('op', [
  z.object({ op: z.enum(['add', 'set', 'replace']), path, value: jsonSchema }),
  z.object({ op: z.literal('incr'), path, value: z.union([z.number(), z.bigint()]) }),
  z.object({ op: z.literal('remove'), path }),
  z.object({ op: z.literal('move'), path, from: path })
]);
const patchSchema = z.object({
  operations: z.array(stepSchema).min(1).max(MAX_PATCH_OPERATIONS),
  condition: z.string().nullish()
});

/** Apply a partial update to the item, in place. */
export function applyPatch(item: IJsonObject, body: Json | undefined): void {
  const input = Array.isArray(body) ? { operations: body } : body;
  const { operations, condition } = validate(patchSchema, input, 'patch');
  if (condition && !compileQuery({ query: `SELECT * ${condition}` }).matches([item])) {
    throw new GatewayError(412, "The item does not meet the patch's condition.");
  }
  for (const step of operations) {
    applyStep(item, step);
  }
}

function applyStep(item: IJsonObject, step: z.infer<typeof stepSchema>): void {
  if (step.op === 'move') {
    const value = new Slot(item, step.from).remove();
    new Slot(item, step.path).insert(value);
    return;
  }
  const slot = new Slot(item, step.path);
  switch (step.op) {
    case 'add':
      slot.insert(step.value);
      break;
    case 'set':
      slot.set(step.value);
      break;
    case 'replace':
      slot.require();
      slot.set(step.value);
      break;
    case 'remove':
      slot.remove();
      break;
    case 'incr': {
      const current = slot.get();
      if (current !== undefined && !isNumber(current)) {
        throw badRequest(`The patch cannot increment ${step.path}, which is not a number.`);
      }
      slot.set(add(current ?? 0, step.value));
    }
  }
}

function add(a: number | bigint, b: number | bigint): number | bigint {
  const exact = [a, b].every(term => typeof term === 'bigint' || Number.isSafeInteger(term));
  return exact ? parseNumber(String(BigInt(a) + BigInt(b))) : Number(a) + Number(b);
}

/** The place that a JSON Pointer names. Its parent must exist. */
class Slot {
  constructor(
    item: IJsonObject,
    private readonly _path: string
  ) {
    const names = _path
      .split('/')
      .slice(1)
      .map(name => name.replaceAll('~1', '/').replaceAll('~0', '~'));
    if (FIXED_PROPERTIES.has(names[0] ?? '')) {
      throw badRequest(`A patch cannot change ${_path}.`);
    }
    this._name = names.pop() ?? '';
    const parent = names.reduce<Json | undefined>(childOf, item);
    if (!isObject(parent) && !Array.isArray(parent)) {
      throw badRequest(`The patch names ${_path}, whose parent is not an object or an array.`);
    }
    this._parent = parent;
  }

  get(): Json | undefined {
    return childOf(this._parent, this._name);
  }

  require(): Json {
    const value = this.get();
    if (value === undefined) {
      throw badRequest(`The patch names ${this._path}, which the item does not have.`);
    }
    return value;
  }

  set(value: Json): void {
    if (Array.isArray(this._parent)) {
      this._parent[this._index(this._parent)] = value;
    } else {
      setProperty(this._parent, this._name, value);
    }
  }

  insert(value: Json): void {
    if (Array.isArray(this._parent)) {
      this._parent.splice(this._index(this._parent), 0, value);
    } else {
      this.set(value);
    }
  }

  remove(): Json {
    const value = this.require();
    if (Array.isArray(this._parent)) {
      this._parent.splice(this._index(this._parent), 1);
    } else {
      Reflect.deleteProperty(this._parent, this._name);
    }
    return value;
  }

  private _index(array: Json[]): number {
    const index = this._name === '-' ? array.length : indexOf(this._name);
    if (index < 0 || index > array.length) {
      throw badRequest(`The patch names ${this._path}, which is outside the array.`);
    }
    return index;
  }

  private readonly _parent: IJsonObject | Json[];
  private readonly _name: string;
}

function childOf(parent: Json | undefined, name: string): Json | undefined {
  return Array.isArray(parent) ? parent[indexOf(name)] : getProperty(parent, name);
}

function indexOf(name: string): number {
  return /^\d+$/.test(name) ? Number(name) : -1;
}
