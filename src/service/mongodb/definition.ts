// The account of a CosmosDbMongoDbApi linked service of Synapse or Data Factory.
import { GesturesError } from '../../core/common/errors';
import { ABSENT, lacking, resolved, type Draft, type Field } from '../links/fields';
import { parseMongoString } from './connectionstring';

export function mongoAccount(read: (name: string) => Field): Draft {
  const whole = resolved(read('connectionString'));
  if (whole.text === undefined || /:\*+@/.test(whole.text)) {
    const where = whole.text === undefined ? whole.where : 'is masked in the file';
    const { signIn, need } = lacking(`its connection string, which ${where}`);
    const endpoint = 'mongodb://<account>.mongo.cosmos.azure.com:10255/';
    return { api: 'mongodb', endpoint, signIn, database: ABSENT, needs: { signIn: need } };
  }
  const parsed = parseMongoString(whole.text);
  if (!parsed) {
    throw new GesturesError('invalid', 'Its connection string must start with mongodb://.');
  }
  const { database, ...account } = parsed;
  return { ...account, database: database ? { text: database } : ABSENT, needs: {} };
}
