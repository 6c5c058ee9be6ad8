/** The two variants of MurmurHash3 that Cosmos DB places items with, both with seed 0. */

const C1 = 0x87c37b91114253d5n;
const C2 = 0x4cf5ad432745937fn;

/** The x86 32-bit variant. */
export function murmur32(bytes: Buffer): number {
  const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));
  const blocks = padded(bytes, 4);
  let hash = 0;
  for (let offset = 0; offset < bytes.length; offset += 4) {
    hash ^= Math.imul(rotate(Math.imul(blocks.readInt32LE(offset), 0xcc9e2d51), 15), 0x1b873593);
    if (offset + 4 <= bytes.length) {
      hash = (Math.imul(rotate(hash, 13), 5) + 0xe6546b64) | 0;
    }
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** The x64 128-bit variant, as a big-endian number. */
export function murmur128(bytes: Buffer): Buffer {
  const blocks = padded(bytes, 16);
  let low = 0n;
  let high = 0n;
  for (let offset = 0; offset < bytes.length; offset += 16) {
    low ^= wrap(rotate64(wrap(blocks.readBigUInt64LE(offset) * C1), 31n) * C2);
    const mixed = wrap(rotate64(wrap(blocks.readBigUInt64LE(offset + 8) * C2), 33n) * C1);
    if (offset + 16 <= bytes.length) {
      low = wrap((rotate64(low, 27n) + high) * 5n + 0x52dce729n);
      high = wrap((rotate64(high ^ mixed, 31n) + low) * 5n + 0x38495ab5n);
    } else {
      high ^= mixed;
    }
  }
  high ^= BigInt(bytes.length);
  low = wrap((low ^ BigInt(bytes.length)) + high);
  high = avalanche(wrap(high + low));
  low = wrap(avalanche(low) + high);

  const hash = Buffer.allocUnsafe(16);
  hash.writeBigUInt64BE(low, 8);
  hash.writeBigUInt64BE(wrap(high + low), 0);
  return hash;
}

/** Zeros mix to zero, so a padded last block needs no code of its own. */
function padded(bytes: Buffer, blockSize: number): Buffer {
  return Buffer.concat([bytes], Math.ceil(bytes.length / blockSize) * blockSize);
}

function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

function rotate64(value: bigint, bits: bigint): bigint {
  return wrap(value << bits) | (value >> (64n - bits));
}

function avalanche(value: bigint): bigint {
  const first = wrap((value ^ (value >> 33n)) * 0xff51afd7ed558ccdn);
  const second = wrap((first ^ (first >> 33n)) * 0xc4ceb9fe1a85ec53n);
  return second ^ (second >> 33n);
}
