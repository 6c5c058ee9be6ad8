import type { CosmosClient } from '@azure/cosmos';
import * as z from 'zod';

import type { Throughput } from '../../core/contract/routes';
import { accountMessage } from './errors';

/** The default of 100 would take an account of thousands of containers many round trips. */
export const LISTING_PAGE_SIZE = 1000;

const offer = z.object({
  resource: z.string(),
  content: z.object({
    offerThroughput: z.number().optional(),
    offerAutopilotSettings: z.object({ maxThroughput: z.number() }).optional()
  })
});

/** Read every offer in one request, and return a look-up by a container's `_self` link. */
export async function readThroughputs(client: CosmosClient): Promise<(self: string) => Throughput> {
  let resources: unknown[];
  try {
    ({ resources } = await client.offers.readAll({ maxItemCount: LISTING_PAGE_SIZE }).fetchAll());
  } catch (error) {
    // Neither a serverless account nor a lack of rights should stop containers being listed.
    const kind = /serverless/i.test(accountMessage(error)) ? 'serverless' : 'unknown';
    return () => ({ kind });
  }
  const offers = new Map(
    resources
      .flatMap(resource => offer.safeParse(resource).data ?? [])
      .map(({ resource, content }) => [resource, content])
  );
  return self => {
    const own = offers.get(self);
    const content = own ?? offers.get(self.replace(/colls\/.*$/, ''));
    const autoscale = content?.offerAutopilotSettings?.maxThroughput;
    const requestUnits = autoscale ?? content?.offerThroughput;
    return requestUnits === undefined
      ? { kind: 'unknown' }
      : { kind: autoscale ? 'autoscale' : 'manual', requestUnits, shared: !own };
  };
}
