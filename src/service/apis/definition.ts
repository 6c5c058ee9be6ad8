// A linked service of Synapse or Data Factory as one of ours. What its file lacks is noted.
import { PLACEHOLDERS } from '../../core/contract/links';
import type { LinkDefinition } from '../../core/contract/routes';
import { either, fieldOf, type Field } from '../links/fields';
import type { Link } from '../links/savedlinks';
import { SERVICE_APIS } from '.';

export function linkFromDefinition(definition: LinkDefinition): Link {
  const read = (name: string): Field => fieldOf(definition.typeProperties[name], definition);
  const {
    needs,
    database: named,
    ...account
  } = SERVICE_APIS[definition.api].readDefinition(read, definition);
  const database = either(read('database'), named);
  if (database.text === undefined) {
    needs.database = `its database, which ${database.where}`;
  }
  return {
    name: definition.name,
    ...account,
    database: database.text ?? PLACEHOLDERS.database,
    readOnly: false,
    ...(read('connectionMode').text?.toLowerCase() === 'gateway' && { privateEndpoint: true }),
    ...(Object.keys(needs).length > 0 && { needs })
  };
}
