import type { JsonValue } from '../../core/common/json';
import type { DocumentSample } from '../../core/contract/routes';
import { DocumentShape, reportDocuments } from '../../core/mongodb/schema';
import type { SchemaReport } from '../../core/schema/report';
import { StoreForecast } from '../../core/store/forecast';
import type { IDatabaseClient } from '../clients/client';
import { readSample, type ISampleOptions } from '../clients/sample';

const PAGE_SIZE = 250;

/** A collection's first documents, as the Schema tab reports them and as a cell needs them. */
export async function sampleDocuments(
  client: IDatabaseClient,
  collection: string,
  options: ISampleOptions,
  onItem?: (item: JsonValue) => void
): Promise<{ report: SchemaReport; sample: DocumentSample; requestCharge: number }> {
  const shape = new DocumentShape();
  const forecast = new StoreForecast('bson');
  const paged = { ...options, pageSize: PAGE_SIZE };
  const { requestCharge } = await readSample(client, collection, paged, item => {
    shape.add(item);
    forecast.add(item);
    onItem?.(item);
  });
  const report = reportDocuments(shape);
  report.findings.push(...forecast.findings);
  const { count, columns } = shape;
  const objectIds = columns.fields
    .map(({ name }) => name)
    .filter(name => shape.fields.get(name)?.types.join() === 'objectId');
  const sample = { count, columns, objectIds, storeColumns: forecast.columns };
  return { report, sample, requestCharge };
}
