// A table's columns as a load gives them, as far as filters and picks need to know.
import { UNKNOWN_TYPE } from '../gestures/expressions';
import type { IGestureRequest } from '../gestures/request';
import { shapingOf, type IShaping } from '../gestures/shaping';
import { field, struct, type IStruct, type SparkType } from '../schema/sparktypes';
import { splitList } from './cql';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const SPARK_TYPES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    ['text', 'varchar', 'ascii', 'uuid', 'timeuuid', 'inet'].map(type => [type, 'string'])
  ),
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  counter: 'long',
  varint: 'decimal(38,0)',
  decimal: 'decimal(38,18)',
  double: 'double',
  boolean: 'boolean',
  timestamp: 'timestamp',
  date: 'date'
};

export function loadedColumns({ container }: IGestureRequest): IStruct | undefined {
  const fields = container.columns?.map(({ name, type }) => field(name, loadedType(type)));
  return fields && struct(fields);
}

export function loadShaping(request: IGestureRequest): IShaping | undefined {
  // The connector fails on text that it cannot turn into the column's own type.
  return shapingOf(request, loadedColumns(request), filter => {
    const column = request.container.columns?.find(({ name }) => name === filter.path[0]);
    const isUuid = filter.operator === '=' && UUID.test(String(filter.value));
    return /^(uuid|timeuuid|inet)$/.test(column?.type ?? '') && !isUuid;
  });
}

function loadedType(cql: string): SparkType {
  const [, outer, inner = ''] = /^(\w+)\s*<(.*)>$/.exec(cql) ?? [];
  const [first = UNKNOWN_TYPE, second = UNKNOWN_TYPE] = outer
    ? splitList(inner).map(loadedType)
    : [];
  switch (outer) {
    case 'frozen':
      return first;
    case 'list':
    case 'set':
      return { type: 'array', elementType: first, containsNull: true };
    case 'map':
      return { type: 'map', keyType: first, valueType: second, valueContainsNull: true };
    default:
      return (Object.hasOwn(SPARK_TYPES, cql) && SPARK_TYPES[cql]) || UNKNOWN_TYPE;
  }
}
