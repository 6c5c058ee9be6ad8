// The grid's filters and sort as a MongoDB filter or pipeline.
import { isJsonObject, parseJson, stringifyJson, type JsonValue } from '../common/json';
import type { ExampleAt, ViewQuery } from '../gestures/api';
import type { IRowView, RowFilter } from '../gestures/rowview';
import { tagOf } from '../schema/extendedjson';

const OPERATORS = { '=': '$eq', '<': '$lt', '<=': '$lte', '>': '$gt', '>=': '$gte' };

/** @param query One that has run, and so is JSON. */
export function queryForView(query: string, view: IRowView, exampleAt: ExampleAt): ViewQuery {
  const { filters = [], sort = [] } = view;
  const odd = [...filters, ...sort]
    .flatMap(({ path }) => path)
    .find(name => /^$|^\$|\./.test(name));
  if (odd !== undefined) {
    return { obstacle: `A MongoDB query cannot name the field ${JSON.stringify(odd)}.` };
  }
  const base = parseJson(query);
  const stages = Array.isArray(base) ? base.map(stage => stringifyJson(stage)) : [];
  if (Array.isArray(base) && base.some(stage => isJsonObject(stage) && '$limit' in stage)) {
    return { obstacle: 'The pipeline has a $limit, so it does not reach every document.' };
  }
  const conditions = [
    ...(isJsonObject(base) && Object.keys(base).length > 0 ? [base] : []),
    ...filters.map(filter => ({
      [filter.path.join('.')]: conditionOf(filter, exampleAt(filter.path))
    }))
  ];
  const match = stringifyJson(conditions.length > 1 ? { $and: conditions } : (conditions[0] ?? {}));
  if (stages.length + sort.length === 0) {
    return { query: match };
  }
  // As text, because an object would put names such as "2026" first.
  const keys = sort.map(
    ({ path, descending }) => `${JSON.stringify(path.join('.'))}:${descending ? -1 : 1}`
  );
  const added = [
    ...(conditions.length > 0 ? [`{"$match":${match}}`] : []),
    ...(keys.length > 0 ? [`{"$sort":{${keys.join(',')}}}`] : [])
  ];
  return { query: `[${[...stages, ...added].join(', ')}]` };
}

function conditionOf(filter: RowFilter, example: JsonValue = null): JsonValue {
  if (!('value' in filter)) {
    return filter.operator === 'is-null' ? null : { $ne: null };
  }
  if (filter.operator === 'contains') {
    return { $regex: filter.value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), $options: 'i' };
  }
  // The grid compares dates and ids by their text, and the server by their type.
  const [tag] = isJsonObject(example) && tagOf(example) ? Object.keys(example) : [];
  const value = tag && typeof filter.value === 'string' ? { [tag]: filter.value } : filter.value;
  return filter.operator === '!='
    ? { $nin: [value, null] }
    : { [OPERATORS[filter.operator]]: value };
}
