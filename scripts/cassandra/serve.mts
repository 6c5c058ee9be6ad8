// Runs Apache Cassandra for a test suite, until its input is closed. The user and the password are
// both `cassandra`. It speaks in lines of JSON: first the ports, and then a reply to each request,
// which is `{cql}` or `{throttle, spare}`.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

import cassandra from 'cassandra-driver';
import { generate } from 'selfsigned';

import { askPython, root, venv } from '../shell.mjs';
import { startProxy, type IProxyState } from './cosmosproxy.mts';

const POM = path.join(root, 'scripts/cassandra/pom.xml');
const JARS = path.join(venv, 'cassandra');
const OPENED = 'io lang lang.reflect nio util util.concurrent util.concurrent.atomic'
  .split(' ')
  .map(name => `java.${name}`)
  .concat('sun.nio.ch', 'jdk.internal.misc', 'jdk.internal.ref');

interface IRequest {
  readonly cql?: string;
  readonly throttle?: number;
  readonly spare?: number;
}

function fetchJars(): void {
  const stamp = path.join(JARS, 'pom.xml');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp).equals(fs.readFileSync(POM))) {
    return;
  }
  fs.rmSync(JARS, { recursive: true, force: true });
  const goal = [
    'dependency:copy-dependencies',
    '-DincludeScope=runtime',
    `-DoutputDirectory=${JARS}`
  ];
  execFileSync('mvn', ['--batch-mode', '--quiet', '--file', POM, ...goal], {
    stdio: ['ignore', process.stderr, process.stderr],
    shell: process.platform === 'win32'
  });
  fs.copyFileSync(POM, stamp);
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map(server => once(server, 'listening')));
  const ports = servers.map(server => (server.address() as net.AddressInfo).port);
  await Promise.all(servers.map(server => once(server.close(), 'close')));
  return ports;
}

fetchJars();
const [port = 0, storagePort = 0] = await freePorts(2);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cosmos-gestures-cassandra-'));
const settings = {
  cluster_name: 'tests',
  num_tokens: 1,
  partitioner: 'org.apache.cassandra.dht.Murmur3Partitioner',
  endpoint_snitch: 'SimpleSnitch',
  authenticator: 'PasswordAuthenticator',
  commitlog_sync: 'periodic',
  commitlog_sync_period: '10s',
  listen_address: '127.0.0.1',
  rpc_address: '127.0.0.1',
  storage_port: storagePort,
  native_transport_port: port,
  auto_snapshot: false,
  // Generous, because the machine is busy with Spark.
  ...Object.fromEntries(
    ['read_', 'range_', 'write_', 'counter_write_', ''].map(kind => [
      `${kind}request_timeout`,
      '60s'
    ])
  ),
  seed_provider: [
    {
      class_name: 'org.apache.cassandra.locator.SimpleSeedProvider',
      parameters: [{ seeds: `127.0.0.1:${storagePort}` }]
    }
  ]
};
// JSON is YAML too.
fs.writeFileSync(path.join(folder, 'cassandra.yaml'), JSON.stringify(settings, undefined, 2));
const properties = {
  config: 'cassandra.yaml',
  storagedir: folder,
  skip_wait_for_gossip_to_settle: 0,
  ring_delay_ms: 0,
  superuser_setup_delay_ms: 0,
  auth_bcrypt_gensalt_log2_rounds: 4,
  'test.flush_local_schema_changes': false
};
const agent = fs.readdirSync(JARS).find(name => name.startsWith('jamm-')) ?? '';
const logFile = path.join(folder, 'output.log');
const log = fs.openSync(logFile, 'w');
const server = spawn(
  askPython('from cosmos_gestures.java import find_java; print(find_java())'),
  [
    ...['-Xmx768m', '-XX:TieredStopAtLevel=1', `-javaagent:${path.join(JARS, agent)}`],
    ...OPENED.map(name => `--add-opens=java.base/${name}=ALL-UNNAMED`),
    ...Object.entries(properties).map(([name, value]) => `-Dcassandra.${name}=${value}`),
    ...['-Dcassandra-foreground=yes', '-cp', [folder, path.join(JARS, '*')].join(path.delimiter)],
    'org.apache.cassandra.service.CassandraDaemon'
  ],
  { cwd: folder, stdio: ['ignore', log, log] }
);

const stop = (): boolean => server.kill('SIGKILL');
const requests = readline.createInterface(process.stdin).on('close', stop)[Symbol.asyncIterator]();
process.on('exit', stop).on('SIGTERM', stop).on('SIGINT', stop).on('SIGHUP', stop);
server.on('exit', () => {
  if (!server.killed) {
    console.error(fs.readFileSync(logFile, 'utf8').slice(-4000));
  }
  fs.rmSync(folder, { recursive: true, force: true });
  process.exit(server.killed ? 0 : 1);
});

const READY = ['Starting listening for CQL clients', 'Created default superuser'];
while (!READY.every(line => fs.readFileSync(logFile, 'utf8').includes(line))) {
  await sleep(200);
}

const state: IProxyState = { toSpare: 0, toThrottle: 0, throttled: 0, throughputs: [] };
const certificates: string[] = [];
async function proxyAs(
  name: { type: 2; value: string } | { type: 7; ip: string }
): Promise<number> {
  const { private: key, cert } = await generate(
    [{ name: 'commonName', value: `test ${name.type}` }],
    {
      keyType: 'ec',
      algorithm: 'sha256',
      extensions: [{ name: 'subjectAltName', altNames: [name] }]
    }
  );
  certificates.push(cert);
  return startProxy(port, { key, cert }, state);
}
const cosmosPort = await proxyAs({ type: 7, ip: '127.0.0.1' });
const misnamedPort = await proxyAs({ type: 2, value: 'other.test' });
console.log(JSON.stringify({ port, cosmosPort, misnamedPort, certificates }));

const client = new cassandra.Client({
  contactPoints: [`127.0.0.1:${port}`],
  localDataCenter: 'datacenter1',
  credentials: { username: 'cassandra', password: 'cassandra' },
  socketOptions: { readTimeout: 60_000 },
  isMetadataSyncEnabled: false
});
for await (const line of requests) {
  const { cql, throttle = 0, spare = 0 } = JSON.parse(line) as IRequest;
  if (cql === undefined) {
    console.log(JSON.stringify(state));
    Object.assign(state, { toSpare: spare, toThrottle: throttle, throttled: 0, throughputs: [] });
  } else {
    const reply = await client.execute(cql).then(
      ({ rows }) => ({ rows }),
      (error: unknown) => ({ error: String(error) })
    );
    console.log(JSON.stringify(reply));
  }
}
