import type { JsonValue } from '../../core/common/json';
import { SampleProfile } from '../../core/schema/profile';
import type { SchemaReport } from '../../core/schema/report';
import { DEFAULT_SAMPLE_SIZE, Shape } from '../../core/schema/shape';
import { KeySpread } from '../../core/schema/spread';
import type { IDatabaseClient } from './client';

const LARGEST_PAGE = 1000;

export interface ISampleOptions {
  readonly size?: number;
  readonly query?: string;
  readonly pageSize?: number;
  /** After so long it makes do with the items that it has. */
  readonly patienceMs?: number;
  readonly signal?: AbortSignal;
}

/** Hand each of a container's first items to `onItem`. */
export async function readSample(
  client: IDatabaseClient,
  container: string,
  options: ISampleOptions,
  onItem: (item: JsonValue) => void
): Promise<{ sampled: number; requestCharge: number }> {
  const { size = DEFAULT_SAMPLE_SIZE, pageSize = LARGEST_PAGE, query, signal } = options;
  const deadline = Date.now() + (options.patienceMs ?? Infinity);
  const pager = client.browse(container, query, Math.min(size, pageSize));
  let sampled = 0;
  let charge = 0;
  while (pager.hasMore && sampled < size && Date.now() < deadline) {
    const page = await pager.next(signal);
    const items = page.items.slice(0, size - sampled);
    items.forEach(item => onItem(item));
    sampled += items.length;
    charge += page.requestCharge;
  }
  return { sampled, requestCharge: Math.round(charge * 100) / 100 };
}

/** The shape of a container's first items. */
export async function sampleContainer(
  client: IDatabaseClient,
  container: string,
  options: ISampleOptions & { onItem?: (item: JsonValue) => void }
): Promise<{ shape: Shape; requestCharge: number }> {
  const shape = new Shape();
  const { requestCharge } = await readSample(client, container, options, item => {
    shape.add(item);
    options.onItem?.(item);
  });
  return { shape, requestCharge };
}

/** Collects a sample's figures, which `addTo` then puts in the report on that sample. */
export function startProfile(options: {
  readonly partitionKey: readonly string[];
  readonly size?: number;
  readonly isTagged?: boolean;
}): { add: (item: JsonValue) => void; addTo: (report: SchemaReport) => SchemaReport } {
  const { partitionKey, size = DEFAULT_SAMPLE_SIZE, isTagged } = options;
  const profile = new SampleProfile(isTagged);
  const spread = new KeySpread(partitionKey);
  return {
    add: item => {
      profile.add(item);
      spread.add(item);
    },
    addTo: report => ({
      ...report,
      profiles: report.fields.map(({ path }) => profile.profileOf(path)),
      partitionKey: spread.report(report.sampled < size)
    })
  };
}
