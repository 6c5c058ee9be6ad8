// Rows, in the form that reading.ts describes, as the values to store.
import { childPath } from '../common/itemrules';
import {
  isJsonObject,
  parseJson,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../common/json';
import type { OptionSet } from '../options/optionset';
import {
  INTEGER_BITS,
  propertyName,
  unsupportedType,
  wholeDigits,
  type IStruct,
  type SparkType
} from '../schema/sparktypes';
import { pathOf } from './mixed';
import { timeCodec, type ITimeCodec } from './times';

const STORED_AS_SENT = /^(string|boolean|double|float|binary|void|(var)?char\(\d+\))$/;

const isEmpty = (value: JsonValue): boolean =>
  value === null ||
  value === '' ||
  (Array.isArray(value) ? value.length === 0 : isJsonObject(value) && !Object.keys(value).length);

/** What each `serialization.inclusionMode` leaves out. */
const LEFT_OUT: Record<string, (value: JsonValue) => boolean> = {
  NonNull: value => value === null,
  NonEmpty: isEmpty,
  NonDefault: value => isEmpty(value) || value === 0 || value === false
};

interface IWriteContext {
  readonly times: ITimeCodec;
  readonly isLeftOut: (value: JsonValue) => boolean;
  /** The paths that identify an item. Leaving out their "" or 0 would make it another item. */
  readonly identity: ReadonlySet<string>;
}

type Writer = (value: JsonValue) => JsonValue;

/** Returns a function that makes an item of a row. It throws on a type that JSON cannot hold. */
export function itemWriter(
  schema: IStruct,
  options: OptionSet,
  keyPaths: readonly (readonly string[])[]
): (row: JsonValue) => IJsonObject {
  const mode = options.get('spark.cosmos.serialization.inclusionMode') ?? '';
  const write = writerOf(schema, '', {
    times: timeCodec(options),
    isLeftOut: LEFT_OUT[mode] ?? (() => false),
    identity: new Set(['id', ...keyPaths.map(pathOf)])
  });
  return row => write(row) as IJsonObject;
}

function writerOf(type: SparkType, path: string, context: IWriteContext): Writer {
  const write = presentWriter(type, path, context);
  return value => (value === null ? null : write(value));
}

function presentWriter(type: SparkType, path: string, context: IWriteContext): Writer {
  if (typeof type === 'string') {
    return atomWriter(type, path, context.times);
  }
  const { isLeftOut, identity } = context;
  switch (type.type) {
    case 'struct': {
      const fields = type.fields.map(field => {
        const property = propertyName(field);
        const own = childPath(path, property);
        return { property, write: writerOf(field.type, own, context), isKey: identity.has(own) };
      });
      // A copy is quicker than a new object, and takes `__proto__` as any other name.
      const blank: IJsonObject = Object.fromEntries(fields.map(({ property }) => [property, null]));
      return row => {
        const object = { ...blank };
        fields.forEach(({ property, write, isKey }, at) => {
          const value = write((row as JsonValue[])[at] ?? null);
          if (!isLeftOut(value) || (isKey && value !== null)) {
            object[property] = value;
          } else {
            Reflect.deleteProperty(object, property);
          }
        });
        return object;
      };
    }
    case 'array': {
      const write = writerOf(type.elementType, `${path}[]`, context);
      return elements => (elements as JsonValue[]).map(write);
    }
    case 'map': {
      const writeKey = writerOf(type.keyType, path, context);
      const write = writerOf(type.valueType, `${path}.*`, context);
      return map => {
        const [keys, values] = map as [JsonValue[], JsonValue[]];
        const entries = keys.map((key, at): [string, JsonValue] => {
          const name = writeKey(key);
          return [typeof name === 'string' ? name : stringifyJson(name), write(values[at] ?? null)];
        });
        return Object.fromEntries(entries.filter(([, value]) => !isLeftOut(value)));
      };
    }
  }
}

function atomWriter(type: string, path: string, times: ITimeCodec): Writer {
  if (INTEGER_BITS.has(type) || STORED_AS_SENT.test(type)) {
    return value => value;
  }
  if (wholeDigits(type) !== undefined) {
    return digits => parseJson((digits as string).replace(/\.0+$/, ''));
  }
  switch (type) {
    case 'date':
      return days => times.writeDate(days as number);
    case 'timestamp':
    case 'timestamp_ntz':
      return microseconds => {
        const stored = times.writeTimestamp(BigInt(microseconds as number | bigint));
        return Number.isSafeInteger(Number(stored)) ? Number(stored) : stored;
      };
    default:
      throw unsupportedType(path, type);
  }
}
