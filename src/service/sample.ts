import type { JsonValue } from '../core/json';
import { DEFAULT_SAMPLE_SIZE, Shape } from '../core/schema/shape';
import type { IDatabaseClient } from './clients/client';

const LARGEST_PAGE = 1000;

/** The shape of a container's first items. The Schema tab and `cosmos.oltp` both start here. */
export async function sampleContainer(
  client: IDatabaseClient,
  container: string,
  options: {
    size?: number;
    query?: string;
    signal?: AbortSignal;
    onItem?: (item: JsonValue) => void;
  } = {}
): Promise<{ shape: Shape; requestCharge: number }> {
  const { size = DEFAULT_SAMPLE_SIZE, query, signal, onItem } = options;
  const pager = client.browse(container, query, Math.min(size, LARGEST_PAGE));
  const shape = new Shape();
  let requestCharge = 0;
  while (pager.hasMore && shape.count < size) {
    const page = await pager.next(signal);
    requestCharge += page.requestCharge;
    for (const item of page.items.slice(0, size - shape.count)) {
      shape.add(item);
      onItem?.(item);
    }
  }
  return { shape, requestCharge };
}
