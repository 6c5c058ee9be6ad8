import type { Severity } from '../catalogue/spec';
import type { IEdit } from '../cells/edits';
import type { IRange } from '../cells/text';
import type { IPlace } from '../targets';

/** Every rule's id. Users' settings and comments name them, so they never change. */
export const RULE_IDS = [
  'unknown-format',
  'format-case',
  'retired-format',
  'format-of-another-target',
  'format-of-another-operation',
  'schema-not-supported',
  'unknown-option',
  'option-case',
  'option-of-another-target',
  'option-without-effect',
  'unsupported-locally',
  'invalid-value',
  'value-case',
  'value-out-of-range',
  'missing-option',
  'conflicting-options',
  'all-versions-start',
  'per-partition-query',
  'save-mode',
  'output-mode',
  'missing-checkpoint',
  'shared-checkpoint',
  'all-versions-inference',
  'table-outside-catalog',
  'missing-system-column',
  'checkpoint-place',
  'connector-build',
  'option-of-newer-connector',
  'late-setting',
  'literal-secret',
  'placeholder',
  'spark-2-only',
  'cassandra-account',
  'endless-retry',
  'unavailable-language',
  'unavailable-library',
  'unavailable-utility',
  'unknown-link',
  'unknown-container',
  'link-of-another-api',
  'no-analytical-store'
] as const;

export interface IFix {
  /** What it does, in a few words for a button. */
  readonly title: string;
  readonly edits: readonly IEdit[];
}

export interface IFinding extends IRange {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly fix?: IFix;
}

/** A linked service, with as much as is known about it. */
export interface IKnownLink {
  readonly name: string;
  readonly api: string;
  readonly containers?: readonly string[];
  /** The containers that have an analytical store. */
  readonly stores?: readonly string[];
}

export interface ICheckSettings extends IPlace {
  /** Whether the user asks about this very target, so that code with no Cosmos DB in it counts. */
  readonly isTargetChosen?: boolean;
  readonly disabledRules?: readonly string[];
  /** Every linked service. Without the list, names of links and containers are not checked. */
  readonly links?: readonly IKnownLink[];
}

/** A fix, if its edits could be worked out. */
export function fixOf(title: string, edits: readonly IEdit[] | undefined): IFix | undefined {
  return edits && { title, edits };
}
