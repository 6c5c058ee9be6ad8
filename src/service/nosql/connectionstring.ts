import { GesturesError } from '../../core/common/errors';
import type { NamedAccount } from '../links/account';
import {
  connectionStringParts,
  normalizeEndpoint,
  refuseOtherApi
} from '../links/connectionstring';

const EXPECTED =
  'Copy it from Keys in the Azure portal: it looks like AccountEndpoint=https://…;AccountKey=…;';

export function parseNoSqlString(text: string): NamedAccount {
  refuseOtherApi(text);
  const parts = connectionStringParts(text);
  const required = (name: string): string => {
    const value = parts.get(name.toLowerCase());
    if (!value) {
      throw new GesturesError('invalid', `The connection string has no ${name}. ${EXPECTED}`);
    }
    return value;
  };
  const database = parts.get('database');
  return {
    api: 'nosql',
    endpoint: normalizeEndpoint(required('AccountEndpoint')),
    signIn: { kind: 'key', key: required('AccountKey') },
    database: database === '' ? undefined : database
  };
}
