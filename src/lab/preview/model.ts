import { Signal, type ISignal } from '@lumino/signaling';

import { APIS } from '../../core/apis';
import { messageOf } from '../../core/common/errors';
import type { JsonValue } from '../../core/common/json';
import type { Api } from '../../core/contract/apinames';
import type { ContainerAddress, PreviewPage, ReplyOf } from '../../core/contract/routes';
import type { ViewQuery } from '../../core/gestures/api';
import { settle, type Loadable } from '../common/loadable';
import type { IGesturesSettings, IServiceClient } from '../common/tokens';
import { GridModel } from '../grid/model';
import { valueAt } from '../grid/values';
import { withoutSystemProperties } from './systemproperties';

/** What a query has given so far. */
interface IResults {
  readonly status: 'loading' | 'ready' | 'cancelled' | 'failed';
  readonly error?: string;
  readonly items: readonly JsonValue[];
  /** The RU of all pages together. */
  readonly requestCharge: number;
  /** Whether the RU cap ended the last page. */
  readonly capped: boolean;
  /** Whether the query has given everything. */
  readonly complete: boolean;
}

const NO_RESULTS: IResults = {
  status: 'loading',
  items: [],
  requestCharge: 0,
  capped: false,
  complete: false
};

/** A container's items and schema. Each request costs RU, so none is made unasked. */
export class PreviewModel {
  constructor(options: PreviewModel.IOptions) {
    this.address = options.address;
    this.api = options.api ?? 'nosql';
    this._query = options.query ?? APIS[this.api].everyItemQuery(this.address.container);
    this._fromStore = options.fromStore ?? false;
    this._client = options.client;
    this._settings = options.settings;
  }

  readonly address: ContainerAddress;

  readonly api: Api;

  /** The loaded items, and how the user looks at them. */
  readonly grid = new GridModel();

  get changed(): ISignal<this, void> {
    return this._changed;
  }

  /** The query that was run last, or will be run first. */
  get query(): string {
    return this._query;
  }

  /** The query without the filters and the sort that `applyView` has added to it. */
  get baseQuery(): string {
    return this._baseQuery ?? this._query;
  }

  /** The query that would apply the grid's filters and sort to the whole container. */
  get viewQuery(): ViewQuery {
    const { items, view } = this.grid;
    return APIS[this.api].queryForView(this.baseQuery, view, path =>
      items.map(item => valueAt(item, path) ?? null).find(value => value !== null)
    );
  }

  /** Whether the query has filters or a sort that came from the grid. */
  get hasAppliedView(): boolean {
    return this._baseQuery !== undefined && !this._fromStore;
  }

  get showsSystemProperties(): boolean {
    return this._showsSystem;
  }

  setShowsSystemProperties(shows: boolean): void {
    this._showsSystem = shows;
    this._fillGrid();
  }

  /** Whether the items come from the analytical store, which takes no query. */
  get fromStore(): boolean {
    return this._fromStore;
  }

  /** Absent until the first `run`. */
  get results(): IResults | undefined {
    return this._results;
  }

  get canLoadMore(): boolean {
    return this._cursor !== undefined;
  }

  /** Absent until the first `sample`, and after one is cancelled. */
  get schema(): Loadable<ReplyOf<'items/schema'>> | undefined {
    return this._schema;
  }

  /** The RU after which a page makes no further request. */
  get maxRequestCharge(): number {
    return this._maxRequestCharge ?? this._settings.previewMaxRequestCharge;
  }

  /** Set this preview's own cap or, with nothing, go back to the one in the settings. */
  setMaxRequestCharge(cap: number | undefined): void {
    this._maxRequestCharge = cap;
    this._changed.emit();
  }

  /** Start over with a query, in place of any that is under way. */
  run(query = this._query): Promise<void> {
    const next = query.trim() || APIS[this.api].everyItemQuery(this.address.container);
    if (next !== this._query) {
      // They would hide what the new query's own WHERE and ORDER BY do.
      this._baseQuery = undefined;
      this.grid.update({ filters: [], sort: [] });
    }
    this._query = next;
    this.grid.update({ opened: undefined });
    const source = this._fromStore ? { fromStore: true } : { query: this._query };
    const request = { ...this.address, ...source, ...this._bounds };
    return this._load(NO_RESULTS, signal => this._client.request('items/preview', request, signal));
  }

  /** Start over with `viewQuery`, if there is one. */
  async applyView(): Promise<void> {
    const { baseQuery, viewQuery } = this;
    const { filters, sort } = this.grid.state;
    if ('query' in viewQuery) {
      const isEmpty = filters.length + sort.length === 0;
      this._baseQuery = isEmpty ? undefined : baseQuery;
      this._query = isEmpty ? baseQuery : viewQuery.query;
      await this.run();
    }
  }

  /** Start over on the store, or on the live container with the query that it had. */
  setFromStore(fromStore: boolean): Promise<void> {
    this._fromStore = fromStore;
    return this.run();
  }

  async loadMore(): Promise<void> {
    if (this._results && this._cursor !== undefined) {
      const request = { cursor: this._cursor, ...this._bounds };
      await this._load(this._results, signal =>
        this._client.request('items/more', request, signal)
      );
    }
  }

  /** Stop the page that is under way. Earlier pages stay. */
  cancel(): void {
    if (this._results?.status === 'loading') {
      this._paging.abort();
      this._results = { ...this._results, status: 'cancelled' };
      this._changed.emit();
    }
  }

  /** Infer the schema from so many items: by default, as many as a load samples. */
  async sample(size?: number): Promise<void> {
    this._sampling.abort();
    const { signal } = (this._sampling = new AbortController());
    this._schema = { status: 'loading' };
    this._changed.emit();
    const request = { ...this.address, sample: size };
    const schema = await settle(this._client.request('items/schema', request, signal));
    if (!signal.aborted) {
      this._schema = schema;
      this._changed.emit();
    }
  }

  cancelSampling(): void {
    this._sampling.abort();
    this._schema = undefined;
    this._changed.emit();
  }

  /** Stop all that is under way, for good. */
  close(): void {
    this._paging.abort();
    this._sampling.abort();
    Signal.clearData(this);
  }

  private get _bounds(): { limit: number; maxRequestCharge: number } {
    return { limit: this._settings.previewLimit, maxRequestCharge: this.maxRequestCharge };
  }

  private async _load(
    earlier: IResults,
    fetchPage: (signal: AbortSignal) => Promise<PreviewPage>
  ): Promise<void> {
    this._paging.abort();
    const { signal } = (this._paging = new AbortController());
    // A cursor works once, even if its request is cancelled.
    this._cursor = undefined;
    this._results = { ...earlier, status: 'loading' };
    this._fillGrid();
    try {
      const page = await fetchPage(signal);
      signal.throwIfAborted();
      this._cursor = page.cursor;
      this._results = {
        status: 'ready',
        items: [...earlier.items, ...page.items],
        requestCharge: earlier.requestCharge + page.requestCharge,
        capped: page.capped,
        complete: !page.more
      };
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      this._results = { ...earlier, status: 'failed', error: messageOf(error) };
    }
    this._fillGrid();
  }

  private _fillGrid(): void {
    const items = this._results?.items ?? [];
    this.grid.setItems(this._showsSystem ? items : withoutSystemProperties(items, this._fromStore));
    this._changed.emit();
  }

  private _query: string;
  private _baseQuery?: string;
  private _fromStore: boolean;
  private _showsSystem = false;
  private _results?: IResults;
  private _cursor?: string;
  private _schema?: Loadable<ReplyOf<'items/schema'>>;
  private _maxRequestCharge?: number;
  private _paging = new AbortController();
  private _sampling = new AbortController();
  private readonly _client: IServiceClient;
  private readonly _settings: PreviewModel.IOptions['settings'];
  private readonly _changed = new Signal<this, void>(this);
}

export namespace PreviewModel {
  export interface IOptions {
    readonly address: ContainerAddress;
    readonly api?: Api;
    readonly query?: string;
    readonly fromStore?: boolean;
    readonly client: IServiceClient;
    readonly settings: Pick<IGesturesSettings, 'previewLimit' | 'previewMaxRequestCharge'>;
  }
}
