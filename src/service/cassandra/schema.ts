import { propertyOf, type JsonValue } from '../../core/common/json';
import type { ReplyOf } from '../../core/contract/routes';
import type { IDatabaseClient } from '../clients/client';
import { readSample, startProfile, type ISampleOptions } from '../clients/sample';

/** A table declares its types, so the sample only tells what values its columns have. */
export async function reportTable(
  client: IDatabaseClient,
  table: string,
  options: ISampleOptions
): Promise<ReplyOf<'items/schema'>> {
  const { columns = [], partitionKey } = await client.describeContainer(table);
  const profile = startProfile({ ...options, partitionKey, isTagged: true });
  const fields = columns.map(({ name, type }) => ({ path: name, types: [type], count: 0 }));
  const { sampled, requestCharge } = await readSample(client, table, options, row => {
    for (const field of fields) {
      field.count += (propertyOf(row, field.path) ?? null) === null ? 0 : 1;
    }
    profile.add(
      Object.fromEntries(
        columns.map(({ name, type }) => [name, typed(propertyOf(row, name), type)])
      )
    );
  });
  return { ...profile.addTo({ sampled, fields, findings: [] }), requestCharge };
}

/** A decimal comes as text, to keep its digits. Its tag makes the profile treat it as a number. */
function typed(value: JsonValue | undefined, type: string): JsonValue {
  return type === 'decimal' && typeof value === 'string'
    ? { $numberDecimal: value }
    : (value ?? null);
}
