import { createHash, createHmac, timingSafeEqual } from 'node:crypto';

import { GatewayError } from '../common/errors';
import { MAX_CLOCK_SKEW_MS } from '../common/limits';
import { percentDecoded, type GatewayRequest } from './request';

/** Refuse a request that is not signed with the account's key. */
export function checkSignature(request: GatewayRequest, key: string): void {
  const token = /^type=master&ver=1\.0&sig=(.+)$/.exec(
    percentDecoded(request.header('authorization'))
  );
  const date = request.header('x-ms-date') ?? '';
  if (!token?.[1] || Number.isNaN(Date.parse(date))) {
    throw new GatewayError(
      401,
      "Sign requests with the sandbox's key, and date them in x-ms-date."
    );
  }
  const signature = token[1];

  const { method, segments } = request;
  const isFeed = segments.length % 2 === 1;
  const type = segments.at(isFeed ? -1 : -2) ?? '';
  const link = isFeed ? segments.slice(0, -1) : segments;
  // A path of names is signed whole; a path of resource ids, by the last one in lower case.
  const signed = [link.join('/'), link.at(-1)?.toLowerCase() ?? ''].some(resource => {
    const text = `${method.toLowerCase()}\n${type}\n${resource}\n${date.toLowerCase()}\n\n`;
    const expected = createHmac('sha256', Buffer.from(key, 'base64')).update(text).digest('base64');
    return isSameSecret(signature, expected);
  });
  if (!signed) {
    throw new GatewayError(
      401,
      "The input authorization token can't serve the request. The wrong key is being used, or the " +
        'request was not signed as the protocol asks.'
    );
  }
  if (Math.abs(Date.now() - Date.parse(date)) > MAX_CLOCK_SKEW_MS) {
    throw new GatewayError(403, 'The authorization token is not valid at the current time.');
  }
}

/** The sandbox's own routes take the key as it is, so that any HTTP client can call them. */
export function checkPlainKey(request: GatewayRequest, key: string): void {
  if (!isSameSecret(request.header('x-sandbox-key') ?? '', key)) {
    throw new GatewayError(401, "Send the sandbox's key in the header x-sandbox-key.");
  }
}

function isSameSecret(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}
