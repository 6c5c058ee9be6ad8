import { propertyOf } from '../../core/common/json';
import type { ReplyOf } from '../../core/contract/routes';
import type { IDatabaseClient } from '../clients/client';
import { readSample, type ISampleOptions } from '../clients/sample';

/** A table declares its types, so the sample only tells how often each column has a value. */
export async function reportTable(
  client: IDatabaseClient,
  table: string,
  options: ISampleOptions
): Promise<ReplyOf<'items/schema'>> {
  const { columns = [] } = await client.describeContainer(table);
  const fields = columns.map(({ name, type }) => ({ path: name, types: [type], count: 0 }));
  const { sampled, requestCharge } = await readSample(client, table, options, row => {
    for (const field of fields) {
      field.count += (propertyOf(row, field.path) ?? null) === null ? 0 : 1;
    }
  });
  return { sampled, fields, findings: [], requestCharge };
}
