/** Effective partition keys (EPKs): the hexadecimal hashes by which clients route requests. */

import { murmur128, murmur32 } from './murmur';
import type { KeyDefinition, KeyValue, PartitionKey } from './partitionkey';

const Marker = { absent: 0, null: 1, false: 2, true: 3, number: 5, string: 8 } as const;
const V1_STRING_LENGTH = 100;

/** The EPK of a key, or of the first levels of a hierarchical one. */
export function effectiveKey(definition: KeyDefinition, key: PartitionKey): string {
  // The items from before a container had a key all lie at the start of its first range.
  if (definition.systemKey && key[0] === undefined) {
    return '';
  }
  return key.map(definition.version === 2 ? hashV2 : hashV1).join('');
}

/** The EPK that lies the given fraction of the way through all hashes. */
export function boundaryAt(definition: KeyDefinition, fraction: number): string {
  if (fraction === 0 || fraction === 1) {
    return fraction === 0 ? '' : 'FF';
  }
  if (definition.version !== 2) {
    return hex(sortableNumber(Math.floor(fraction * 2 ** 32)));
  }
  const hash = BigInt(fraction * 2 ** 126);
  return hash.toString(16).toUpperCase().padStart(32, '0');
}

function hashV2(value: KeyValue): string {
  const hash = murmur128(hashInput(value, 0xff));
  // The top two bits are cleared, so that every hash sorts before "FF".
  hash.writeUInt8(hash.readUInt8(0) & 0x3f, 0);
  return hex(hash);
}

function hashV1(whole: KeyValue): string {
  const value = typeof whole === 'string' ? whole.slice(0, V1_STRING_LENGTH) : whole;
  return hex(sortableNumber(murmur32(hashInput(value, 0)))) + hex(sortableValue(value));
}

function hashInput(value: KeyValue, terminator: number): Buffer {
  if (typeof value === 'string') {
    return Buffer.concat([Buffer.of(Marker.string), Buffer.from(value), Buffer.of(terminator)]);
  }
  if (typeof value === 'number') {
    const bytes = Buffer.alloc(9, Marker.number);
    bytes.writeDoubleLE(value, 1);
    return bytes;
  }
  if (typeof value === 'boolean') {
    return Buffer.of(value ? Marker.true : Marker.false);
  }
  return Buffer.of(value === null ? Marker.null : Marker.absent);
}

function sortableValue(value: KeyValue): Buffer {
  if (typeof value !== 'string') {
    return typeof value === 'number' ? sortableNumber(value) : hashInput(value, 0);
  }
  const shifted = [...Buffer.from(value)].map(byte => byte + 1);
  return Buffer.of(Marker.string, ...[...shifted, 0].slice(0, V1_STRING_LENGTH + 1));
}

/** A double whose bytes sort as it does: one byte, then seven bits and a "more" flag per byte. */
function sortableNumber(value: number): Buffer {
  const double = Buffer.alloc(8);
  double.writeDoubleBE(value);
  const bits = double.readBigUInt64BE();
  const ordered = BigInt.asUintN(64, value < 0 ? -bits : bits ^ (1n << 63n));
  const bytes = [Marker.number, Number(ordered >> 56n)];
  let rest = BigInt.asUintN(64, ordered << 8n);
  do {
    const group = Number(rest >> 56n) & 0xfe;
    rest = BigInt.asUintN(64, rest << 7n);
    bytes.push(rest === 0n ? group : group | 1);
  } while (rest !== 0n);
  return Buffer.from(bytes);
}

function hex(bytes: Buffer): string {
  return bytes.toString('hex').toUpperCase();
}
