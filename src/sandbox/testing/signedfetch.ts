import { createHmac } from 'node:crypto';

/** Call the REST API directly. */
export function signedFetch(
  account: { endpoint: string; key: string },
  method: string,
  path: string,
  headers: Record<string, string> = {},
  body?: string
): Promise<Response> {
  const segments = path.split('/').filter(Boolean);
  const type = segments.length % 2 === 1 ? segments.pop() : segments.at(-2);
  const date = headers['x-ms-date'] ?? new Date().toUTCString();
  const signature = createHmac('sha256', Buffer.from(account.key, 'base64'))
    .update([method.toLowerCase(), type, segments.join('/'), date.toLowerCase(), '', ''].join('\n'))
    .digest('base64');
  const authorization = encodeURIComponent(`type=master&ver=1.0&sig=${signature}`);
  return fetch(new URL(path, account.endpoint), {
    method,
    headers: { authorization, 'x-ms-date': date, ...headers },
    body
  });
}
