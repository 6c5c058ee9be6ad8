import { Signal, type ISignal } from '@lumino/signaling';

import type { ContainerAddress, LinkSummary } from '../../core/contract/routes';
import { settle, valueOf, type Loadable } from '../common/loadable';
import type { IServiceClient } from '../common/tokens';
import type { IContainerEntry } from './listing';

/** A row takes about a millisecond to draw, and each key in the filter may draw them all. */
const FIRST_ROWS = 50;
const MORE_ROWS = 200;

/** What comes back after a reload. */
type TreeState = {
  readonly expanded: string[];
  readonly filter: string;
};

/** The linked services and their containers. It asks the service only when the user acts. */
export class LinksModel {
  constructor(client: IServiceClient) {
    this._client = client;
  }

  get changed(): ISignal<this, void> {
    return this._changed;
  }

  /** Every linked service, whatever the filter. Absent until the first `refresh`. */
  get links(): Loadable<readonly LinkSummary[]> | undefined {
    return this._links;
  }

  get filter(): string {
    return this._filter;
  }

  get state(): TreeState {
    return { expanded: [...this._expanded], filter: this._filter };
  }

  /** A linked service's containers. Absent until it is first expanded. */
  containersOf(link: string): Loadable<readonly IContainerEntry[]> | undefined {
    return this._containers.get(link);
  }

  isListing(link: string): boolean {
    return this._containerRequests.has(link);
  }

  /** @param isMatch Whether it holds a match of the filter, which opens it until it is closed. */
  isExpanded(link: string, isMatch = false): boolean {
    return isMatch ? !this._collapsedMatches.has(link) : this._expanded.has(link);
  }

  /** How many of a linked service's containers are drawn at most. */
  rowLimit(link: string): number {
    return this._rowLimits.get(link) ?? FIRST_ROWS;
  }

  /** Draw more of a linked service's containers, until the filter changes. */
  showMore(link: string): void {
    this._rowLimits.set(link, this.rowLimit(link) + MORE_ROWS);
    this._changed.emit();
  }

  findLink(name: string): LinkSummary | undefined {
    return valueOf(this._links)?.find(link => link.name === name);
  }

  findContainer({ link, container }: ContainerAddress): IContainerEntry | undefined {
    return valueOf(this._containers.get(link))?.find(({ name }) => name === container);
  }

  setFilter(text: string): void {
    if (text !== this._filter) {
      this._filter = text;
      this._collapsedMatches.clear();
      this._rowLimits.clear();
      this._changed.emit();
    }
  }

  /** Take an earlier state. Its containers are listed by the next `refresh`. */
  restore({ expanded, filter }: TreeState): void {
    this._expanded = new Set(expanded);
    this._filter = filter;
    this._changed.emit();
  }

  /** List the linked services again, and the containers of those that are expanded. */
  async refresh(): Promise<void> {
    await this.refreshLinks();
    const names = (valueOf(this._links) ?? []).map(({ name }) => name);
    names.filter(name => !this._expanded.has(name)).forEach(name => this._forget(name));
    this._changed.emit();
    await Promise.all(names.filter(name => this._expanded.has(name)).map(name => this.list(name)));
  }

  /** List the linked services again, which contacts no account. */
  async refreshLinks(): Promise<void> {
    const request = (this._linksRequest = settle(this._client.request('links/list', {})));
    if (this._links?.status !== 'ready') {
      this._links = { status: 'loading' };
      this._changed.emit();
    }
    const links = await request;
    if (request === this._linksRequest) {
      this._links = links;
      this._changed.emit();
    }
  }

  /** List a linked service's containers. Those listed before stay in view meanwhile. */
  async list(link: string): Promise<void> {
    const request = settle(
      import('./listing').then(({ listContainers }) => listContainers(this._client, link))
    );
    this._containerRequests.set(link, request);
    if (this._containers.get(link)?.status !== 'ready') {
      this._containers.set(link, { status: 'loading' });
    }
    this._changed.emit();
    const containers = await request;
    if (request === this._containerRequests.get(link)) {
      this._containerRequests.delete(link);
      this._containers.set(link, containers);
      this._changed.emit();
    }
  }

  /** Expand or collapse a linked service. Its containers are listed unless they are known. */
  async setExpanded(link: string, expanded: boolean): Promise<void> {
    Private.toggle(this._expanded, link, expanded);
    Private.toggle(this._collapsedMatches, link, !expanded);
    this._changed.emit();
    const status = this._containers.get(link)?.status;
    if (expanded && (status === undefined || status === 'failed')) {
      await this.list(link);
    }
  }

  /** Follow the edit of a linked service or, with no new name, its removal. */
  async replaceLink(name: string, newName?: string): Promise<void> {
    const wasExpanded = this._expanded.delete(name);
    this._forget(name);
    await this.refreshLinks();
    if (newName !== undefined && wasExpanded) {
      await this.setExpanded(newName, true);
    }
  }

  private _forget(link: string): void {
    this._containers.delete(link);
    this._containerRequests.delete(link);
  }

  private _links?: Loadable<readonly LinkSummary[]>;
  private _linksRequest?: Promise<unknown>;
  private _filter = '';
  private _expanded = new Set<string>();
  private readonly _collapsedMatches = new Set<string>();
  private readonly _rowLimits = new Map<string, number>();
  private readonly _containers = new Map<string, Loadable<readonly IContainerEntry[]>>();
  private readonly _containerRequests = new Map<string, Promise<unknown>>();
  private readonly _client: IServiceClient;
  private readonly _changed = new Signal<this, void>(this);
}

namespace Private {
  export function toggle(set: Set<string>, member: string, isMember: boolean): void {
    if (isMember) {
      set.add(member);
    } else {
      set.delete(member);
    }
  }
}
