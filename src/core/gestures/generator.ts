import type { IOptionIssue, IOptionSpec, Options, Severity } from '../catalogue/spec';
import type { IStruct } from '../schema/sparktypes';
import type { IGestureRequest, ISetupRequest } from './request';

/** A choice that shapes a cell and is no option of the connector, such as a new table's name. */
export interface IParameter {
  readonly name: string;
  readonly label: string;
  readonly help: string;
  readonly default?: string;
  readonly choices?: readonly string[];
  /** What is wrong with a value, as a sentence. */
  readonly check?: (value: string) => string | undefined;
}

/** How one API's cells are written. */
export interface IGenerator {
  /** The options that the form offers, in groups. */
  optionsOffered(request: IGestureRequest): { title: string; options: readonly IOptionSpec[] }[];
  /** The options that the cell has where the user chooses none. */
  defaultOptions(request: IGestureRequest): Options;
  checkOptions(request: IGestureRequest): IOptionIssue[];
  parameters?(request: IGestureRequest): IParameter[];
  /** The columns that a load reads, before any are picked, if the request tells them. */
  loadedColumns(request: IGestureRequest): IStruct | undefined;
  /** The columns that a DataFrame must bring to be written. */
  neededColumns(request: IGestureRequest): string[];
  checkColumns(request: IGestureRequest): IColumnProblem[];
  /** The cell for a request that has passed the checks. */
  cell(request: IGestureRequest): string;
  setup(request: ISetupRequest): ISetupCell | undefined;
}

export interface ISetupCell {
  readonly source: string;
  /** A notebook needs one set-up cell for each key. */
  readonly key: string;
  /** A cell of its own that must run first. */
  readonly before?: ISetupCell;
}

export interface IColumnProblem {
  readonly about: 'id' | 'partition-key' | 'other-columns';
  readonly severity: Severity;
  readonly message: string;
}
