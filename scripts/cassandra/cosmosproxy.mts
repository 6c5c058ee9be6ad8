// Makes Apache Cassandra look like Cosmos DB: TLS, request charges, throughput and throttling.
import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';

const HEADER = 9;
const VERSION = 4;
const OPCODES = { error: 0x00, query: 0x07, result: 0x08, execute: 0x0a, batch: 0x0d };
const ERRORS = { protocol: 0x000a, overloaded: 0x1001 };
const HAS_PAYLOAD = 0x04;
const THROUGHPUT = /cosmosdb_provisioned_throughput = \d+/;

export interface IProxyState {
  /** How many of the next requests for data are served before the throttling starts. */
  toSpare: number;
  /** How many then get Overloaded. */
  toThrottle: number;
  throttled: number;
  /** The statements that have set a throughput. */
  readonly throughputs: string[];
}

function int(value: number, bytes: number): Buffer {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntBE(value, 0, bytes);
  return buffer;
}

function sized(content: Buffer | string, bytes: number): Buffer {
  return Buffer.concat([int(Buffer.byteLength(content), bytes), Buffer.from(content)]);
}

function withBody(frame: Buffer, ...body: Buffer[]): Buffer {
  return Buffer.concat([frame.subarray(0, HEADER - 4), sized(Buffer.concat(body), 4)]);
}

function errorFor(request: Buffer, code: number, message: string): Buffer {
  const header = Buffer.from([0x80 | VERSION, 0, ...request.subarray(2, 4), OPCODES.error]);
  return withBody(header, int(code, 4), sized(message, 2));
}

function withCharge(reply: Buffer): Buffer {
  if (reply[4] !== OPCODES.result || reply[1] !== 0) {
    return reply;
  }
  const charge = Buffer.alloc(8);
  charge.writeDoubleBE(2.5);
  reply[1] = HAS_PAYLOAD;
  return withBody(
    reply,
    int(1, 2),
    sized('RequestCharge', 2),
    sized(charge, 4),
    reply.subarray(HEADER)
  );
}

function onFrames(socket: net.Socket, take: (frame: Buffer) => void): void {
  let pending = Buffer.alloc(0);
  socket.on('data', (data: Buffer) => {
    pending = Buffer.concat([pending, data]);
    while (pending.length >= HEADER && pending.length >= HEADER + pending.readUInt32BE(5)) {
      const size = HEADER + pending.readUInt32BE(5);
      take(pending.subarray(0, size));
      pending = pending.subarray(size);
    }
  });
}

function relay(client: net.Socket, server: net.Socket, state: IProxyState): void {
  onFrames(server, reply => client.write(withCharge(reply)));
  onFrames(client, request => {
    const isQuery = request[4] === OPCODES.query;
    const end = HEADER + 4 + (isQuery ? request.readUInt32BE(HEADER) : 0);
    const cql = isQuery ? request.toString('utf8', HEADER + 4, end) : '';
    const isForData = isQuery
      ? !/^USE |\bsystem/.test(cql)
      : [OPCODES.execute, OPCODES.batch].includes(request[4] ?? 0);
    if (request[0] !== VERSION) {
      client.write(errorFor(request, ERRORS.protocol, 'Invalid or unsupported protocol version'));
    } else if (isForData && state.toThrottle > 0 && state.toSpare-- <= 0) {
      state.toThrottle--;
      state.throttled++;
      client.write(errorFor(request, ERRORS.overloaded, 'Request rate is large: RetryAfterMs=1'));
    } else if (THROUGHPUT.test(cql)) {
      state.throughputs.push(cql.replace(/\s+/g, ' ').trim());
      const harmless = cql.includes('KEYSPACE') ? 'durable_writes = true' : "comment = ''";
      server.write(
        withBody(request, sized(cql.replace(THROUGHPUT, harmless), 4), request.subarray(end))
      );
    } else {
      server.write(request);
    }
  });
}

/** Resolves to the proxy's port. */
export async function startProxy(
  port: number,
  certificate: tls.TlsOptions,
  state: IProxyState
): Promise<number> {
  const proxy = tls.createServer(certificate, client => {
    const server = net.connect(port, '127.0.0.1');
    client.on('error', () => undefined).on('close', () => server.destroy());
    server.on('error', () => undefined).on('close', () => client.destroy());
    relay(client.setNoDelay(), server.setNoDelay(), state);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return (proxy.address() as net.AddressInfo).port;
}
