// What counts as a secret. The build copies REDACTION_PATTERN for Python.

/** Parts of a secret's name, in any case. Java, Python and JavaScript must read each alike. */
const SECRET_NAMES = [
  'secret',
  'password',
  'token',
  'access.?key',
  // Cosmos DB's accountKey, and Azure Storage's fs.azure.account.key.ACCOUNT.
  'account.?key',
  'CertPem',
  'connection.?string',
  // A shared access signature, the part of a URL that holds one, and MongoDB's connection string.
  '(?<![a-z])(?:sas|sig|uri)(?![a-z])'
].join('|');

const URL_WITH_PASSWORD = '://[^/:@]*:[^/@]*@';

/** For `spark.redaction.regex`, which hides a setting if its name or its value matches. */
export const REDACTION_PATTERN = `(?i)${SECRET_NAMES}|${URL_WITH_PASSWORD}`;

const ASSIGNMENT = new RegExp(String.raw`((?:${SECRET_NAMES})[\w.-]{0,200}\s*=\s*)[^;&"\s]+`, 'gi');

/** A message without the keys that were pasted where they do not belong. */
export function withoutSecrets(message: string): string {
  return message
    .replace(ASSIGNMENT, '$1…')
    .replace(/(:\/\/[^:@/\s"]+:)[^\s"]+/g, '$1…')
    .replace(/[A-Za-z\d+/]{40,}={1,2}|[A-Za-z\d+/]{60,}/g, '…');
}
