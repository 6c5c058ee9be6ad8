import type { DocumentSample, SchemaReport } from '../../../core/api';
import { DocumentShape, reportDocuments } from '../../../core/mongodb/schema';
import { DEFAULT_SAMPLE_SIZE } from '../../../core/schema/shape';
import { StoreForecast } from '../../../core/store/forecast';
import type { IDatabaseClient } from '../client';

const PAGE_SIZE = 250;

export interface ISampleOptions {
  readonly size?: number;
  /** After so long it makes do with the documents that it has. */
  readonly patienceMs?: number;
  readonly signal?: AbortSignal;
}

/** A collection's first documents, as the Schema tab reports them and as a cell needs them. */
export async function sampleDocuments(
  client: IDatabaseClient,
  collection: string,
  { size = DEFAULT_SAMPLE_SIZE, patienceMs = Infinity, signal }: ISampleOptions
): Promise<{ report: SchemaReport; sample: DocumentSample; requestCharge: number }> {
  const deadline = Date.now() + patienceMs;
  const pager = client.browse(collection, undefined, Math.min(size, PAGE_SIZE));
  const shape = new DocumentShape();
  const forecast = new StoreForecast('bson');
  let requestCharge = 0;
  while (pager.hasMore && shape.count < size && Date.now() < deadline) {
    const page = await pager.next(signal);
    requestCharge += page.requestCharge;
    for (const item of page.items.slice(0, size - shape.count)) {
      shape.add(item);
      forecast.add(item);
    }
  }
  const report = reportDocuments(shape);
  report.findings.push(...forecast.findings);
  const { count, columns } = shape;
  const objectIds = columns.fields
    .map(({ name }) => name)
    .filter(name => shape.fields.get(name)?.types.join() === 'objectId');
  const sample = { count, columns, objectIds, storeColumns: forecast.columns };
  return { report, sample, requestCharge };
}
