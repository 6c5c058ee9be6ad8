// Linked services and containers that stand in the sandbox for those that a notebook names.
import { GesturesError } from '../../core/common/errors';
import type { Link } from '../../service/links/savedlinks';
import type { IServiceContext } from '../../service/routes/context';

export interface ISandboxAccount {
  readonly endpoint: string;
  readonly key: string;
}

/** A linked service to the database of its own name. */
export function sandboxLink({ endpoint, key }: ISandboxAccount, name: string): Link {
  const database = name.replace(/[/\\?#]/g, '_');
  return { name, api: 'nosql', endpoint, database, readOnly: false, signIn: { kind: 'key', key } };
}

/** Make a linked service's database, unless it is there or the linked service is read-only. */
export async function ensureDatabase({ clients }: IServiceContext, link: Link): Promise<void> {
  const { admin } = clients.forNoSqlLink(link.name);
  if (!link.readOnly && !(await admin.read())) {
    await admin.createDatabase().catch(on('conflict', () => undefined));
  }
}

/** Make a container, keyed by its ids, unless it is there or the linked service is read-only. */
export async function ensureContainer(
  { clients }: IServiceContext,
  link: Link,
  name: string
): Promise<void> {
  if (link.readOnly) {
    return;
  }
  const client = await clients.forLink(link.name);
  await client
    .describeContainer(name)
    .catch(on('not-found', () => client.createContainer({ name, partitionKey: ['/id'] })))
    .catch(on('conflict', () => undefined));
}

function on<T>(code: GesturesError['code'], recover: () => T): (error: unknown) => T {
  return error => {
    if (error instanceof GesturesError && error.code === code) {
      return recover();
    }
    throw error;
  };
}
