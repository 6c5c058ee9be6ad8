import type { LinkSummary } from '../contract/routes';
import type { IGestureRequest } from '../gestures/request';

export const LINK: LinkSummary = {
  name: 'shop',
  api: 'nosql',
  endpoint: 'https://shop.documents.azure.com:443/',
  database: 'retail',
  readOnly: false
};

export function request(changes: Partial<IGestureRequest> = {}): IGestureRequest {
  return {
    gesture: 'load',
    language: 'python',
    target: 'local',
    link: LINK,
    container: { name: 'orders', partitionKey: ['/customer/id'] },
    ...changes
  };
}
