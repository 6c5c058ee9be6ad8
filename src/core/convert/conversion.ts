import type { IEdit } from '../cells/edits';
import type { IRange } from '../cells/text';
import type { ContainerInfo, LinkSummary } from '../contract/routes';
import type { IStruct } from '../schema/sparktypes';
import type { Language, TargetId } from '../targets';

/** The targets whose cells name linked services, and so can be converted to any other. */
export const SOURCE_TARGETS = ['synapse2', 'synapse', 'local'] as const;
export type SourceTarget = (typeof SOURCE_TARGETS)[number];

export type IConvertibleLink = Omit<LinkSummary, 'readOnly'>;

/** What a read of the analytical store can become. */
export type StoreChoice = 'live' | 'mirror' | 'fabric';

export interface IStoreSource {
  /** Left out if it is not known. */
  readonly link?: string;
  readonly container: string;
}

/** A source's choice, with what its account has told. */
export interface IStorePlan extends IStoreSource {
  readonly choice: StoreChoice;
  readonly details?: ContainerInfo;
  readonly schema?: IStruct;
}

export interface IConversionRequest {
  readonly from: SourceTarget;
  readonly to: TargetId;
  readonly links: readonly IConvertibleLink[];
  /** The language of the cells that have no magic. */
  readonly language: Language;
  /** A script has one cell, and cannot be given more. */
  readonly isScript?: boolean;
  /** That of the new target. */
  readonly runtime?: string;
  /** A store that has no plan becomes the live container. */
  readonly stores?: readonly IStorePlan[];
}

/** Something that the user must know, at a place in the original if it has one. */
export interface INote {
  /** `changed` means something else now. `to-do` was not converted, or needs filling in. */
  readonly kind: 'changed' | 'to-do';
  readonly message: string;
  readonly place?: Pick<IRange, 'cell' | 'start'>;
}

/** Cells are numbered as in the original throughout. */
export interface IConversion {
  /** Each round of edits applies to the result of the one before. */
  readonly rounds: readonly (readonly IEdit[])[];
  /** New code cells, each to stand before the cell of that number. */
  readonly added: readonly { readonly before: number; readonly source: string }[];
  readonly removed: readonly number[];
  /** The cells that are in the notebook's language now, and were not. */
  readonly retyped: readonly number[];
  readonly notes: readonly INote[];
}

/** What one part of the conversion comes to. */
export interface IStep {
  readonly changes: IEdit[][];
  readonly notes: INote[];
}
