import type { IStateDB } from '@jupyterlab/statedb';

import type { ContainerAddress } from '../../core/contract/routes';
import { readStored, versioned } from '../common/stored';

const MAX_QUERIES = 15;

/** The whole workspace is saved at each change of the layout, so it must stay small. */
const LONGEST_QUERY = 4000;

/** A container's latest queries, the newest first. They are kept in JupyterLab's workspace. */
export class RecentQueries {
  constructor(
    { link, container }: ContainerAddress,
    private readonly _state: Pick<IStateDB, 'fetch' | 'save' | 'remove'> | null
  ) {
    this._id = `cosmos-gestures-queries:${[link, container].map(encodeURIComponent).join('/')}`;
    this._queries = this._fetch();
  }

  list(): Promise<readonly string[]> {
    return this._queries;
  }

  async add(query: string): Promise<void> {
    if (query.length <= LONGEST_QUERY) {
      this._queries = this._queries.then(earlier =>
        [...new Set([query, ...earlier])].slice(0, MAX_QUERIES)
      );
      await this._state?.save(this._id, versioned({ queries: await this._queries }));
    }
  }

  async clear(): Promise<void> {
    this._queries = Promise.resolve([]);
    await this._state?.remove(this._id);
  }

  private async _fetch(): Promise<string[]> {
    const { queries } = readStored(await this._state?.fetch(this._id));
    return Array.isArray(queries) ? queries.filter(query => typeof query === 'string') : [];
  }

  private _queries: Promise<string[]>;
  private readonly _id: string;
}
