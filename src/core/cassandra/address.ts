export const COSMOS_PORT = 10350;
export const PLAIN_PORT = 9042;

interface ICassandraAddress {
  readonly host: string;
  readonly port: number;
  readonly usesTls: boolean;
  /** The name to sign in with, which is no secret. Absent for a server that asks for none. */
  readonly user?: string;
}

const ENDPOINT = /^cassandra:\/\/(?:([^@]*)@)?\[?(.*?)\]?:(\d+)\/(\?ssl=true)?$/;

export function isCosmosHost(host: string): boolean {
  return /\.cassandra\.cosmos(?:db)?\.azure\.(?:com|us|cn)$/i.test(host.trim());
}

/** A linked service's `endpoint`. */
export function toEndpoint({ host, port, usesTls, user }: ICassandraAddress): string {
  const name = user === undefined ? '' : `${encodeURIComponent(user)}@`;
  const server = host.includes(':') ? `[${host}]` : host;
  return `cassandra://${name}${server}:${port}/${usesTls ? '?ssl=true' : ''}`;
}

export function fromEndpoint(endpoint: string): ICassandraAddress {
  const [, user, host = '', port, tls] = ENDPOINT.exec(endpoint) ?? [];
  return {
    host,
    port: Number(port),
    usesTls: tls !== undefined,
    user: user === undefined ? undefined : decodeURIComponent(user)
  };
}
