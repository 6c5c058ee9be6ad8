import { Signal, type ISignal } from '@lumino/signaling';

import type { IKnownLink } from '../../core/rules/finding';
import type { IServiceClient } from '../common/tokens';

/** An answer this young is not asked for again, however fast the user types. */
const FRESH_MS = 5000;

/** Code without this names no linked service. */
export const LINK_OPTION = /linkedService/i;
const STORE_FORMAT = /cosmos\.olap/i;

interface IAnswer<Value> {
  readonly request: Promise<void>;
  askedAt: number;
  value?: Value;
}

/**
 * The linked services, containers and stores that checks and completion go by. Listing containers
 * reaches the account, so it asks only about links that a notebook names, and never on a timer.
 */
export class LinkDirectory {
  constructor(private readonly _client: IServiceClient) {}

  /** Emitted when `links` has changed, or may be out of date. */
  get changed(): ISignal<this, void> {
    return this._changed;
  }

  /** Absent until they are known. What could not be listed stays absent, and gives no finding. */
  get links(): IKnownLink[] | undefined {
    return this._links.get('')?.value?.map(({ name, api }) => ({
      name,
      api,
      containers: this._containers.get(name)?.value,
      stores: this._stores.get(name)?.value
    }));
  }

  /** Learn what some code needs. With `again`, answers that are not fresh are asked for anew. */
  async learn(code: string, again: boolean): Promise<void> {
    const client = this._client;
    await this._ask(this._links, '', again, () => client.request('links/list', {}));
    const readsStores = STORE_FORMAT.test(code);
    await Promise.all(
      this._namedIn(code).flatMap(link => [
        this._ask(this._containers, link, again, async () =>
          (await client.request('containers/list', { link })).map(({ name }) => name)
        ),
        readsStores
          ? this._ask(this._stores, link, again, async () =>
              (await client.request('stores/list', { link })).stores.map(
                ({ container }) => container
              )
            )
          : Promise.resolve()
      ])
    );
  }

  /** Whether an edit of some code leaves nothing new to learn. */
  needsTheSame(before: string, after: string): boolean {
    const needs = (code: string): string =>
      JSON.stringify([LINK_OPTION.test(code), STORE_FORMAT.test(code), this._namedIn(code)]);
    return needs(before) === needs(after);
  }

  /** Take no answer as fresh, because the user has changed something. */
  doubt(): void {
    for (const answers of [this._links, this._containers, this._stores]) {
      answers.forEach(answer => (answer.askedAt = -Infinity));
    }
    this._changed.emit();
  }

  private _namedIn(code: string): string[] {
    return (this._links.get('')?.value ?? [])
      .map(({ name }) => name)
      .filter(name => code.includes(`"${name}"`) || code.includes(`'${name}'`));
  }

  private _ask<Value>(
    answers: Map<string, IAnswer<Value>>,
    key: string,
    again: boolean,
    fetch: () => Promise<Value>
  ): Promise<void> {
    const earlier = answers.get(key);
    if (earlier && (!again || Date.now() - earlier.askedAt < FRESH_MS)) {
      return earlier.request;
    }
    const request = fetch()
      .catch(() => undefined)
      .then(value => {
        const hasChanged = JSON.stringify(value) !== JSON.stringify(answer.value);
        answer.value = value;
        if (hasChanged) {
          this._changed.emit();
        }
      });
    const answer: IAnswer<Value> = { request, askedAt: Date.now(), value: earlier?.value };
    answers.set(key, answer);
    return request;
  }

  private readonly _links = new Map<string, IAnswer<readonly IKnownLink[]>>();
  private readonly _containers = new Map<string, IAnswer<string[]>>();
  private readonly _stores = new Map<string, IAnswer<string[]>>();
  private readonly _changed = new Signal<this, void>(this);
}
