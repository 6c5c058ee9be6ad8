import { usesCosmosOltp } from '../apis';
import { readsStore, type IGestureRequest } from '../gestures/request';
import { whyNotPinned } from '../nosql/pinning';

/** Whether a read's columns must be asked for. The other APIs' come with their container. */
export function needsSampling(request: IGestureRequest): boolean {
  return readsStore(request) || (usesCosmosOltp(request.link.api) && !whyNotPinned(request));
}
