import { GesturesError } from '../../core/common/errors';

/** The values of `Name=value;` pairs, by their names in lower case. */
export function connectionStringParts(text: string): Map<string, string> {
  const parts = new Map<string, string>();
  for (const pair of unquote(text).split(/[;\r\n]/)) {
    // Keys end in `=`, so only the first one separates.
    const [, name = '', value = ''] = /^([^=]*)=(.*)$/.exec(pair) ?? [];
    parts.set(name.replace(/\s/g, '').toLowerCase(), unquote(value));
  }
  return parts;
}

/** An account's URL as the portal writes it, with a slash at the end. */
export function normalizeEndpoint(text: string): string {
  const url = URL.parse(text);
  // Anything after the host is likely the rest of a connection string that lost its semicolon.
  if (!url || !/^https?:\/\/[^/\s@?#]+\/?$/i.test(text)) {
    throw new GesturesError(
      'invalid',
      "The account's endpoint must be a URL such as https://ACCOUNT.documents.azure.com:443/."
    );
  }
  return `${url.origin}${/^https:.*:443\/?$/i.test(text) ? ':443' : ''}/`;
}

export function unquote(text: string): string {
  return text
    .trim()
    .replace(/^["'“‘](.*)["'”’]$/s, '$1')
    .trim();
}
