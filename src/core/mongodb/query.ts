import { GesturesError, messageOf } from '../common/errors';
import { isJsonObject, parseJson, type IJsonObject, type JsonValue } from '../common/json';

const EXPECTED =
  'A MongoDB query is a filter in JSON, such as {"qty": {"$gt": 5}}, or a pipeline, such as [{"$count": "n"}].';

/** A filter, or the stages of a pipeline that only reads. */
export function parseQuery(text: string): IJsonObject | IJsonObject[] {
  let query: JsonValue;
  try {
    query = parseJson(text);
  } catch (error) {
    throw new GesturesError('invalid', `${EXPECTED} This is not JSON: ${messageOf(error)}.`);
  }
  if (isJsonObject(query)) {
    return query;
  }
  if (!Array.isArray(query) || !query.every(isJsonObject)) {
    throw new GesturesError('invalid', EXPECTED);
  }
  if (query.some(stage => '$out' in stage || '$merge' in stage)) {
    throw new GesturesError('invalid', 'A query only reads, so it cannot have $out or $merge.');
  }
  if (query.some(stage => '$changeStream' in stage)) {
    throw new GesturesError('invalid', 'A query must end, so it cannot have $changeStream.');
  }
  return query;
}
