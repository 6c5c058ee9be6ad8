/** Resource ids (`_rid`) and etags, in the shapes that the SDKs take apart. */

const TOP_BIT = 0x80000000;

/** The id of a database, of a container in it, or of an item in that. */
export function resourceId(database: number, container?: number, item?: number): string {
  const bytes = Buffer.alloc(16);
  bytes.writeUInt32LE(database, 0);
  bytes.writeUInt32BE(TOP_BIT + (container ?? 0), 4);
  bytes.writeUIntLE(item ?? 0, 8, 6);
  const length = container === undefined ? 4 : item === undefined ? 8 : 16;
  return bytes.toString('base64', 0, length).replaceAll('/', '-');
}

/** The serial in an item's resource id. */
export function itemSerial(rid: string): number | undefined {
  const bytes = Buffer.from(rid.replaceAll('-', '/'), 'base64');
  return bytes.length === 16 ? bytes.readUIntLE(8, 6) : undefined;
}

export function etagOf(revision: number): string {
  return `"00000000-0000-0000-0000-${revision.toString(16).padStart(12, '0')}"`;
}
