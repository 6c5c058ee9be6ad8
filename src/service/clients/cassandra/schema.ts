import type { ReplyOf } from '../../../core/api';
import { propertyOf } from '../../../core/json';
import { sampleContainer } from '../../sample';
import type { IDatabaseClient } from '../client';

/** A table declares its types, so the sample only tells how often each column has a value. */
export async function reportTable(
  client: IDatabaseClient,
  table: string,
  options: { size?: number; signal?: AbortSignal }
): Promise<ReplyOf<'items/schema'>> {
  const { columns = [] } = await client.describeContainer(table);
  const fields = columns.map(({ name, type }) => ({ path: name, types: [type], count: 0 }));
  const { shape, requestCharge } = await sampleContainer(client, table, {
    ...options,
    onItem: row =>
      fields.forEach(
        field => (field.count += Number((propertyOf(row, field.path) ?? null) !== null))
      )
  });
  return {
    sampled: shape.count,
    fields,
    findings: [],
    requestCharge: Math.round(requestCharge * 100) / 100
  };
}
