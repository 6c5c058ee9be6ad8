import type { Container, PartitionKeyDefinition } from '@azure/cosmos';

import type { KeyRanges } from './keyranges';
import type { Session } from './session';

/** What reads and writes need of one container. */
export interface IContainerAccess {
  readonly key: PartitionKeyDefinition;
  readonly ranges: KeyRanges;
  readonly session: Session;
  /** Make SDK calls on the container, and explain their failure. */
  call<T>(calls: (container: Container) => Promise<T>): Promise<T>;
  /** The container through an SDK client that has cached nothing. */
  reopen(): Container;
  /** Ask the account whether the container has been deleted and made again. */
  wasReplaced(): Promise<boolean>;
}
