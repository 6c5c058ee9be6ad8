import { GesturesError } from '../../core/common/errors';

const COPY = 'Copy the connection string from Connection strings in the Azure portal';

/** What to do about an account that is not NoSQL's, by the word for its API in a host's name. */
const OTHER_APIS = new Map([
  ['mongo', `This is a MongoDB account. ${COPY}: it starts with mongodb:// or mongodb+srv://.`],
  [
    'cassandra',
    `This is a Cassandra account. ${COPY}: it looks like HostName=…;Username=…;Password=…;Port=10350`
  ],
  [
    'gremlin',
    'This is a Gremlin account, and graph queries do not work here. Its vertices and edges can be read as NoSQL items: leave out ApiKind, and use the endpoint https://ACCOUNT.documents.azure.com:443/.'
  ],
  [
    'table',
    'This is a Table API account, which cannot be linked: only NoSQL, MongoDB and Cassandra can. Export its entities as CSV or JSON, and import that file.'
  ]
]);
const API_IN_HOST = /\.(mongo|cassandra|gremlin|table)(?:cluster)?\./i;

/** A whole value in brackets, as templates write it, or as a URL escapes that. */
const BRACKETED =
  /(?<=^|[=:/@"'\s])(<|%3C|\$?\{+|\[)([\w -]{1,40}?)(?:>|%3E|\}+|\])(?=$|[;@:./?&"'\s])/gi;
/** Only these words are repeated in a message, since any other text may be a real password. */
const PLACEHOLDER_WORDS =
  /^(?:your|my|db|cosmos|primary|master|access|account|user|name|password|pwd|key|host|endpoint|ur[il]|port|here|[ _-])+$/i;

/** Throw if a part of a template was never filled in. The database can be given apart. */
export function refusePlaceholder(text: string): void {
  for (const [, bracket, name = ''] of text
    .replace(/database\s*=[^;]*/gi, '')
    .matchAll(BRACKETED)) {
    const isKnown = PLACEHOLDER_WORDS.test(name);
    if (isKnown || bracket === '<') {
      throw new GesturesError(
        'invalid',
        `The connection string still has ${isKnown ? `the placeholder <${name}>` : 'a placeholder between < and >'}. Put the real value in its place, without the brackets.`
      );
    }
  }
}

/** Throw if a string that would pass for NoSQL's is another API's. */
export function refuseOtherApi(text: string): void {
  const parts = connectionStringParts(text);
  const api = parts.has('tableendpoint')
    ? 'table'
    : (API_IN_HOST.exec(parts.get('accountendpoint') ?? '')?.[1] ?? parts.get('apikind'));
  refuseApi(api?.replace(/db$/i, ''));
}

function refuseApi(api = ''): void {
  const message = OTHER_APIS.get(api.toLowerCase());
  if (message) {
    throw new GesturesError('invalid', message);
  }
}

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
  if (/\.cosmos(?:db)?\.azure\./i.test(text)) {
    refuseApi(API_IN_HOST.exec(text)?.[1]);
  }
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
