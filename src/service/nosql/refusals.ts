// Why an account answered 401 or 403, and what to do about it.
import { GesturesError } from '../../core/common/errors';
import { isIdentity, type Account } from '../links/account';

export interface IRefusal extends Pick<Account, 'endpoint' | 'signIn'> {
  readonly status: 401 | 403;
  readonly substatus?: number;
  readonly said: string;
  /** Whether the same key can read. Nothing else tells a read-only key from a wrong one. */
  readonly canRead?: boolean;
}

export function explainRefusal(refusal: IRefusal): GesturesError {
  if (refusal.status === 403 && (refusal.substatus === 3 || refusal.substatus === 1008)) {
    const message = `The account at ${refusal.endpoint} is changing its regions. Try again later.`;
    return new GesturesError('unreachable', message);
  }
  return new GesturesError(
    refusal.status === 401 ? 'unauthorized' : 'forbidden',
    `The account at ${refusal.endpoint} ${causeOf(refusal)}`
  );
}

function causeOf({ status, substatus, said, signIn, canRead }: IRefusal): string {
  if (/not valid at the current time/i.test(said)) {
    return `refused the request's time: this machine's clock is more than 15 minutes off. It says ${new Date().toUTCString()}. Set it right.`;
  }
  if (/Local Authorization is disabled/i.test(said)) {
    return 'has keys turned off. Edit the linked service to sign in with Entra ID, such as through the Azure CLI.';
  }
  if (/Request originated from/i.test(said)) {
    const [, address] = /from (?:client )?IP ([\da-f.:]*[\da-f])/i.exec(said) ?? [];
    return `has a firewall that blocks ${address ?? "this machine's network"}. Allow it under Networking in the Azure portal, which takes up to 15 minutes, or connect through the account's private endpoint.`;
  }
  if (substatus === 5300 || /cannot be authorized by AAD token in data plane/i.test(said)) {
    return 'lets no Entra ID identity create databases or containers this way. Create it in the Azure portal, or with `az cosmosdb sql container create`.';
  }
  if (/required RBAC permissions/i.test(said)) {
    return missingRole(said);
  }
  if (status === 403) {
    return `denied access: ${said}`;
  }
  if (isIdentity(signIn)) {
    return `refused the Entra ID token. Check that the linked service signs in to the account's own tenant. It said: ${said}`;
  }
  const where = signIn.kind === 'key-vault' ? `the secret ${signIn.secret}` : 'the linked service';
  return canRead
    ? `refused the write, because the key is read-only. Put a read-write key in ${where}.`
    : `refused the key. Copy its current one from Keys in the Azure portal into ${where}.`;
}

function missingRole(said: string): string {
  const principal = /principal \[([^\]]+)\]/i.exec(said)?.[1] ?? 'this identity';
  const action = /action \[([^\]]+)\]/i.exec(said)?.[1];
  const isRead = /\/(readMetadata|read|executeQuery|readChangeFeed)$/i.test(action ?? '');
  const role = `Cosmos DB Built-in Data ${isRead ? 'Reader' : 'Contributor'}`;
  return `has no role that lets ${principal} do ${action ?? 'this'}. Assign it ${role} with \`az cosmosdb sql role assignment create\`. The portal's roles give no access to data.`;
}
