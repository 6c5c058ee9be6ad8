// Items as rows. A struct is a list of its fields, and a map is a list of keys and one of values.
import { childPath } from '../common/itemrules';
import { isJsonObject, propertyOf, stringifyJson, type JsonValue } from '../common/json';
import {
  INTEGER_BITS,
  propertyName,
  unsupportedType,
  wholeDigits,
  type IStruct,
  type SparkType
} from '../schema/sparktypes';
import type { ITimeCodec } from './times';

/** How Spark's non-finite doubles are stored, since JSON has no such numbers. */
const NON_FINITE: readonly JsonValue[] = ['NaN', 'Infinity', '-Infinity'];
const BASE_64 = /^[A-Za-z\d+/]*={0,2}$/;

export interface IReadContext {
  readonly times: ITimeCodec;
  /** Told of each value that does not fit its type, and so becomes null. */
  readonly onMisfit?: (path: string, type: SparkType, value: JsonValue) => void;
  /** Told of each value that is not a string, and so becomes its JSON. */
  readonly onJsonText?: (path: string, value: JsonValue) => void;
  /** Told of each value that is read as a date or a timestamp. */
  readonly onTime?: (path: string, type: string, value: JsonValue) => void;
}

type Reader = (value: JsonValue | undefined) => JsonValue;
/** Takes a value that is not null, and gives nothing if it does not fit. */
type Conversion = (value: JsonValue) => JsonValue | undefined;

/** Returns a function that makes a row of an item. It throws on a type that no item can fill. */
export function rowReader(schema: IStruct, context: IReadContext): Reader {
  return readerOf(schema, '', context);
}

function readerOf(type: SparkType, path: string, context: IReadContext): Reader {
  const convert = conversionOf(type, path, context);
  return value => {
    const converted = value === undefined || value === null ? null : convert(value);
    if (converted === undefined) {
      context.onMisfit?.(path, type, value ?? null);
    }
    return converted ?? null;
  };
}

function conversionOf(type: SparkType, path: string, context: IReadContext): Conversion {
  if (typeof type === 'string') {
    return atomConversion(type, path, context);
  }
  switch (type.type) {
    case 'struct': {
      const fields = type.fields.map(field => ({
        property: propertyName(field),
        // Only a name such as `constructor` needs the slower look-up.
        isInherited: propertyName(field) in Object.prototype,
        read: readerOf(field.type, childPath(path, propertyName(field)), context)
      }));
      return value =>
        isJsonObject(value)
          ? fields.map(({ property, isInherited, read }) =>
              read(isInherited ? propertyOf(value, property) : value[property])
            )
          : undefined;
    }
    case 'array': {
      const read = readerOf(type.elementType, `${path}[]`, context);
      return value => (Array.isArray(value) ? value.map(read) : undefined);
    }
    case 'map': {
      if (type.keyType !== 'string') {
        throw unsupportedType(path, 'map with keys that are not strings');
      }
      const read = readerOf(type.valueType, `${path}.*`, context);
      return value =>
        isJsonObject(value) ? [Object.keys(value), Object.values(value).map(read)] : undefined;
    }
  }
}

function atomConversion(type: string, path: string, context: IReadContext): Conversion {
  const { times, onJsonText, onTime } = context;
  const bits = INTEGER_BITS.get(type);
  if (bits) {
    return value => (fitsInteger(value, bits) ? value : undefined);
  }
  const digits = wholeDigits(type);
  if (digits !== undefined) {
    const fits = (value: JsonValue): value is number | bigint =>
      typeof value === 'bigint'
        ? digits > 0 && (value < 0 ? -value : value) < 10n ** BigInt(digits)
        : typeof value === 'number' && Math.abs(value) < 10 ** digits;
    return value => (fits(value) ? value.toString() : undefined);
  }
  switch (type) {
    case 'string':
      return value => {
        if (typeof value === 'string') {
          // Spark's strings are UTF-8, which has no half of a surrogate pair.
          return value.toWellFormed();
        }
        onJsonText?.(path, value);
        return stringifyJson(value);
      };
    case 'boolean':
      return value => (typeof value === 'boolean' ? value : undefined);
    case 'double':
    case 'float':
      return value =>
        typeof value === 'number' || typeof value === 'bigint' || NON_FINITE.includes(value)
          ? value
          : undefined;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return value => {
        const time = type === 'date' ? times.readDate(value) : times.readTimestamp(value);
        if (time !== undefined) {
          onTime?.(path, type, value);
        }
        return time;
      };
    case 'binary':
      return value =>
        typeof value === 'string' && value.length % 4 === 0 && BASE_64.test(value)
          ? value
          : undefined;
    case 'void':
      return () => undefined;
    default:
      throw unsupportedType(path, type);
  }
}

function fitsInteger(value: JsonValue, bits: number): boolean {
  if (typeof value === 'bigint') {
    return BigInt.asIntN(bits, value) === value;
  }
  const limit = 2 ** (bits - 1);
  return typeof value === 'number' && Number.isInteger(value) && value >= -limit && value < limit;
}
