// The values that a store leaves out or changes. Azure does so silently; we count them.
import { countOf, quoted } from '../common/text';
import { LOSS_RULES, type LossCount, type LossReport } from '../contract/stores';
import { RESERVED_PREFIX, typesByPath, type IStructType } from '../schema/storecolumns';
import { MAX_LEVELS } from './depth';
import { MAX_PROPERTIES } from './growth';

export interface ILoss {
  readonly rule: (typeof LOSS_RULES)[number];
  readonly path: string;
}

const CAUSES: Record<ILoss['rule'], (type: string) => string> = {
  'type-conflict': type => `left out, because the column is of type ${type}`,
  'case-collision': () => 'left out, because the item has the same name in another letter case',
  'too-many-properties': () => `left out, because the store has its ${MAX_PROPERTIES} properties`,
  'too-deep': () => `left out, because the store holds ${MAX_LEVELS} levels`,
  rounded: () => 'rounded, because the column is of type double',
  'reserved-name': () =>
    `left out, because names that start with ${RESERVED_PREFIX} are the store's own`,
  'broken-name': () => 'left out, because its name holds a NUL or half of a surrogate pair',
  'broken-text': () => 'changed, because half of a surrogate pair is not Unicode',
  'unsupported-type': () =>
    'left out, because a store holds no Decimal128, regular expression, JavaScript, symbol, MinKey or MaxKey',
  'out-of-range': () =>
    'left out, because it is NaN, infinite or a date outside the years 1 to 9999',
  'replaced-id': () => 'left out, because that column holds the Base64 of _id'
};

/** The losses that hold under a schema, the commonest first, each with its message. */
export function reportLosses(counts: readonly LossCount[], schema: IStructType): LossReport[] {
  const types = typesByPath(schema);
  return counts
    .filter(({ rule, path }) => rule !== 'rounded' || types.get(path) === 'double')
    .sort((a, b) => b.count - a.count)
    .map(loss => {
      const { rule, path, count, exampleId } = loss;
      const cause = CAUSES[rule](types.get(path) ?? 'struct');
      return {
        ...loss,
        cause,
        message: `${path}: ${countOf(count, 'value')} ${cause} (as in id ${quoted(exampleId)}).`
      };
    });
}
