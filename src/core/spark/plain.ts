// Spark and Arrow may take a value whose JSON type is exactly its column's, which needs no rule.
import { INTEGER_BITS, propertyName, type IStruct, type SparkType } from '../schema/sparktypes';
import { RAW_BODY } from './infer';

/** Whether an item can fill these columns with such values alone. */
export function hasPlainColumns(schema: IStruct): boolean {
  return isPlain(schema) && !schema.fields.some(({ name }) => name === RAW_BODY);
}

function isPlain(type: SparkType): boolean {
  if (typeof type === 'string') {
    return INTEGER_BITS.has(type) || ['string', 'double', 'boolean'].includes(type);
  }
  switch (type.type) {
    case 'struct':
      return (
        new Set(type.fields.map(propertyName)).size === type.fields.length &&
        type.fields.every(field => isPlain(field.type))
      );
    case 'array':
      return isPlain(type.elementType);
    case 'map':
      return type.keyType === 'string' && isPlain(type.valueType);
  }
}
