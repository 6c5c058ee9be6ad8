import { TARGET_IDS, targetsWhere, type TargetId } from '../targets';
import { FORMATS, type IOptionSpec } from './spec';

// The local runtime runs the cells of every other target, so it is in each list.
export const EVERY_TARGET: readonly TargetId[] = TARGET_IDS;
export const SPARK_2 = targetsWhere(({ isLocal, isSpark2 }) => isLocal || isSpark2);
export const SPARK_3 = targetsWhere(({ isSpark2 }) => !isSpark2);
export const LINKED = targetsWhere(({ dialect }) => dialect !== 'connector');

type Scope = Pick<IOptionSpec, 'targets' | 'formats' | 'operations'>;

const LIVE_FORMATS = ['cosmos.oltp', 'cosmos.oltp.changeFeed'] as const;

export const ANY_USE: Scope = {
  targets: SPARK_3,
  formats: FORMATS,
  operations: ['read', 'write', 'changes']
};
export const LIVE_USE: Scope = { ...ANY_USE, formats: LIVE_FORMATS };
export const ANY_READ: Scope = { ...LIVE_USE, operations: ['read', 'changes'] };
export const QUERY: Scope = { targets: SPARK_3, formats: ['cosmos.oltp'], operations: ['read'] };
export const WRITE: Scope = { targets: SPARK_3, formats: ['cosmos.oltp'], operations: ['write'] };
export const CHANGES: Scope = { ...LIVE_USE, operations: ['changes'] };

/** Tuning of Microsoft's connector that few jobs need, and that the local runtime has no use for. */
export const RARE = { ...LIVE_USE, local: 'ignored', rare: true } as const;
