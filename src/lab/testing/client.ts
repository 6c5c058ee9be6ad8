import { vi } from 'vitest';

import type { ReplyOf, RequestOf, RouteName } from '../../core/contract/routes';
import type { IServiceClient } from '../common/tokens';

interface ICall {
  readonly route: RouteName;
  readonly request: unknown;
  readonly signal?: AbortSignal;
  readonly resolve: (reply: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/** A service whose replies the test gives, in any order. */
export class ManualClient implements IServiceClient {
  /** The calls that have no reply yet. */
  readonly pending: ICall[] = [];

  request<Name extends RouteName>(
    route: Name,
    request: RequestOf<Name>,
    signal?: AbortSignal
  ): Promise<ReplyOf<Name>> {
    return new Promise<unknown>((resolve, reject) => {
      this.pending.push({ route, request, signal, resolve, reject });
    }) as Promise<ReplyOf<Name>>;
  }

  /** Take the oldest pending call of a route. */
  take(route: RouteName): ICall {
    const index = this.pending.findIndex(call => call.route === route);
    if (index < 0) {
      throw new Error(`Nothing has called ${route}.`);
    }
    return this.pending.splice(index, 1)[0]!;
  }

  /** Answer the oldest call of a route, and let its caller go on. */
  async reply<Name extends RouteName>(route: Name, reply: ReplyOf<Name> | Error): Promise<void> {
    const { resolve, reject } = await vi.waitFor(() => this.take(route), { timeout: 20_000 });
    (reply instanceof Error ? reject : resolve)(reply);
    await settled();
  }
}

/** Wait until every promise that can go on has. */
function settled(): Promise<void> {
  return new Promise(resolve => setTimeout(resolve));
}
