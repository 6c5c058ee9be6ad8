import { getProperty } from '../common/json';
import { itemSerial } from '../keys/identity';
import type { Family } from './definition';

export const ITEM_FUNCTIONS: Family = {
  DOCUMENTID: {
    arity: [1, 1],
    isCheap: true,
    apply: ([item]) => {
      const rid = getProperty(item, '_rid');
      return typeof rid === 'string' ? itemSerial(rid.slice(0, 32)) : undefined;
    }
  }
};
