import type { TargetId } from '../targets';

export const FORMATS = ['cosmos.oltp', 'cosmos.oltp.changeFeed', 'cosmos.olap'] as const;
export type Format = (typeof FORMATS)[number];

/** `changes` is a read of the change feed. Each covers its batch and its streaming form. */
export type Operation = 'read' | 'write' | 'changes';

export type OptionType =
  | 'string'
  | 'text'
  | 'boolean'
  | 'integer'
  | 'number'
  | 'enum'
  | 'url'
  | 'query'
  | 'regions'
  | 'start'
  | 'time'
  | 'columns'
  | 'patch-columns'
  | 'update-columns';

/** An option that is given, or that has one of some values, its default included. */
export interface ICondition {
  readonly option: string;
  readonly values?: readonly string[];
}

/** Options that must stand beside another. A list within the list is met by any one of them. */
export interface INeed {
  /** What needs them, as the start of a sentence. */
  readonly subject: string;
  readonly options: readonly (string | readonly string[])[];
  /** The values of the option itself for which this holds. Without them it holds if it is given. */
  readonly values?: readonly string[];
  /** Options that lift the need. */
  readonly unless?: readonly string[];
}

/** One row of the option catalogue. */
export interface IOptionSpec {
  readonly name: string;
  readonly type: OptionType;
  /** The choices of an `enum`. */
  readonly values?: readonly string[];
  /** Whether the platform refuses a choice written in another letter case. */
  readonly exactCase?: boolean;
  readonly min?: number;
  readonly max?: number;
  readonly default?: string;
  readonly targets: readonly TargetId[];
  readonly formats: readonly Format[];
  readonly operations: readonly Operation[];
  /** The version of Microsoft's connector that brought it, where that is a recent one. */
  readonly since?: string;
  /** The option that does this job on the targets that lack this one. */
  readonly replacedBy?: string;
  readonly needs?: readonly INeed[];
  /** The options that must not stand beside this one. */
  readonly excludes?: readonly string[];
  /** What must hold for this option to have any effect. */
  readonly onlyWith?: ICondition;
  /** Whether the form leaves it out, because few jobs have a use for it. */
  readonly rare?: boolean;
  /** Whether the value must never be repeated in a cell or a message. */
  readonly secret?: boolean;
  /** Whether the linked service and the gesture decide it, so that the form does not offer it. */
  readonly automatic?: boolean;
  /**
   * What the local runtime does with a value other than the default, if it does not honour it:
   * warn that it has no effect, or refuse it because ignoring it would change the result.
   */
  readonly local?: 'ignored' | 'refused';
  readonly help: string;
}

/** Options as a cell spells them. */
export type Options = Readonly<Record<string, string>>;

/** Where a set of options is used. */
export interface IOptionContext {
  readonly target: TargetId;
  readonly format: Format;
  readonly operation: Operation;
}

export type Severity = 'error' | 'warning' | 'hint';

/** Something wrong with an option. */
export interface IOptionIssue {
  readonly rule: string;
  readonly severity: Severity;
  /** The option as it was written, or the name of one that is missing. */
  readonly option: string;
  readonly message: string;
  /** The part of the value that is at fault, where it is not the whole. */
  readonly part?: readonly [start: number, end: number];
  /** The options that are missing, alternatives included. */
  readonly missing?: readonly string[];
  /** What to write instead, where that is certain. */
  readonly fix?: { readonly name: string } | { readonly value: string };
}
