// The SDK's HTTP client, which adds caps, retries, regions and session tokens to each request.
import type { HttpClient, PipelineResponse } from '@azure/core-rest-pipeline';

import { traffic } from '../clients/traffic';
import { createNetworkClient } from '../common/network';
import { attemptUntilAnswered } from './attempts';
import type { Regions } from './regions';
import { chargeOf, currentScope } from './scope';

export function createHttpClient(regions: Regions): HttpClient {
  const client = createNetworkClient();
  return {
    async sendRequest(request) {
      const { scope, signal } = currentScope.getStore() ?? {};
      const { cap, headers = {}, onCharge } = traffic.getStore() ?? {};
      const prepared = await scope?.prepare?.(request, signal);
      if (prepared) {
        return prepared;
      }
      const isPlan = request.headers.has('x-ms-cosmos-is-query-plan-request');
      const isRead =
        request.method === 'GET' || isPlan || request.headers.has('x-ms-documentdb-isquery');
      const isForItems = request.url.endsWith('/docs') && !isPlan;
      Object.entries(isForItems ? headers : {}).forEach(([name, value]) =>
        request.headers.set(name, value)
      );

      const attempt = async (timeLimit: () => AbortSignal): Promise<PipelineResponse> => {
        // A write that is under way is left to end, so that we know what it did.
        request.abortSignal = AbortSignal.any([timeLimit(), ...(signal && isRead ? [signal] : [])]);
        const response = await client.sendRequest(request);
        await scope?.drain?.(response);
        onCharge?.(chargeOf(response));
        scope?.addCharge(response);
        return response;
      };
      const response = await attemptUntilAnswered(
        request,
        timeLimit =>
          cap && isForItems
            ? cap.run(() => attempt(timeLimit), chargeOf, signal)
            : attempt(timeLimit),
        { isRead, regions, scope, signal }
      );
      scope?.receive(request, response);
      return response;
    }
  };
}
