import { AsyncLocalStorage } from 'node:async_hooks';

import type { DatabaseAccount, Location } from '@azure/cosmos';

const AVOIDED_FOR_MS = 60_000;
const LISTING_LIFETIME_MS = 300_000;

/** Runs work that several requests share outside the job of the one that happens to start it. */
const outsideAnyJob = AsyncLocalStorage.snapshot();

export type RegionUse = 'read' | 'write';

type Listing = Pick<DatabaseAccount, 'readableLocations' | 'writableLocations'>;

/** Chooses the endpoint for each try: the most preferred region that has not just failed. */
export class Regions {
  /** @param _readListing Reads the account's regions. Without a preference that is seldom needed. */
  constructor(
    private readonly _endpoints: readonly string[],
    private readonly _preferred: readonly string[] = [],
    private readonly _readListing?: () => Promise<Listing | undefined>
  ) {}

  async choose(use: RegionUse): Promise<string> {
    if (this._preferred.length > 0 && !this._listing) {
      await this._read();
    } else if (this._listing && Date.now() - this._listedAt > LISTING_LIFETIME_MS) {
      this.refresh();
    }
    const failedAt = (endpoint: string): number =>
      this._isAvoided(endpoint) ? (this._failures.get(endpoint) ?? 0) : 0;
    return this._candidates(use).reduce((best, one) =>
      failedAt(one) < failedAt(best) ? one : best
    );
  }

  /** Pass over an endpoint for a while, and tell whether that leaves another. */
  avoid(endpoint: string, use: RegionUse): boolean {
    if (this._listing && !this._isAvoided(endpoint)) {
      // The account may have failed over.
      this.refresh();
    }
    this._failures.set(endpoint, Date.now());
    return this._candidates(use).some(other => !this._isAvoided(other));
  }

  /** Read the regions again in the background. Until that succeeds, the old ones serve. */
  refresh(): void {
    this._listedAt = Date.now();
    this._read().catch(() => undefined);
  }

  private _read(): Promise<void> {
    return (this._reading ??= outsideAnyJob(async () => {
      this._listing = await this._readListing?.();
      this._listedAt = Date.now();
    }).finally(() => (this._reading = undefined)));
  }

  private _candidates(use: RegionUse): string[] {
    const { readableLocations = [], writableLocations = [] } = this._listing ?? {};
    const usable = use === 'read' ? readableLocations : writableLocations;
    const named = (name: string): Location[] =>
      usable.filter(location => regionId(location.name) === regionId(name));
    const listed = [...this._preferred.flatMap(named), ...writableLocations, ...usable].map(
      location => location.databaseAccountEndpoint
    );
    return [
      ...new Set((listed.length > 0 ? listed : this._endpoints).map(url => new URL(url).origin))
    ];
  }

  private _isAvoided(endpoint: string): boolean {
    return Date.now() - (this._failures.get(endpoint) ?? 0) < AVOIDED_FOR_MS;
  }

  private _listing?: Listing;
  private _listedAt = 0;
  private _reading?: Promise<void>;
  private readonly _failures = new Map<string, number>();
}

/** Where to ask for the regions: the account's own endpoint, then each region's by Azure's naming. */
export function listingEndpoints(endpoint: string, preferred: readonly string[]): string[] {
  const [, account, rest] = /^(https:\/\/[\w-]+)(\.documents\.azure\.com\b.*)/.exec(endpoint) ?? [];
  const regional = account
    ? preferred.map(name => `${account}-${regionId(name)}${rest ?? ''}`)
    : [];
  return [endpoint, ...regional];
}

function regionId(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}
