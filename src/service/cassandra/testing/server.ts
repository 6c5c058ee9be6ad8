import { spawn } from 'node:child_process';
import { once } from 'node:events';
import readline from 'node:readline';

/** Maven may have to fetch it first. */
export const START_TIMEOUT_MS = 600_000;

/** Start Apache Cassandra and its proxies, as scripts/cassandra/serve.mts describes them. */
export async function startCassandra(root = '.') {
  const child = spawn(process.execPath, ['scripts/cassandra/serve.mts'], {
    cwd: root,
    stdio: ['pipe', 'pipe', 'inherit']
  });
  const exit = once(child, 'exit');
  const lines = readline.createInterface(child.stdout)[Symbol.asyncIterator]();
  const ask = async (request?: object) => {
    child.stdin.write(request ? `${JSON.stringify(request)}\n` : '');
    const { value = '{"error": "Cassandra has ended."}' } = await lines.next();
    const reply = JSON.parse(value);
    if (reply.error) {
      throw new Error(reply.error);
    }
    return reply;
  };
  const info: { port: number; cosmosPort: number; misnamedPort: number; certificates: string[] } =
    await ask();
  return {
    ...info,
    url: `cassandra://cassandra:cassandra@127.0.0.1:${info.port}`,
    async cql(...statements: string[]): Promise<void> {
      for (const cql of statements) {
        await ask({ cql });
      }
    },
    /** Throttle so many requests, and tell how many were throttled since the last call. */
    throttle: async (count: number): Promise<number> => (await ask({ throttle: count })).throttled,
    async close(): Promise<void> {
      child.stdin.end();
      await exit;
    }
  };
}
