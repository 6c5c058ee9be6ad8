import type { IOptionIssue, IOptionSpec, Options } from '../options/spec';
import type { IGestureRequest, ISetupRequest } from './request';
import type { ISetupCell } from './setup';
import type { IColumnProblem } from './writecolumns';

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
  /** The columns that a DataFrame must bring to be written. */
  neededColumns(request: IGestureRequest): string[];
  checkColumns(request: IGestureRequest): IColumnProblem[];
  /** The cell for a request that has passed the checks. */
  cell(request: IGestureRequest): string;
  setup(request: ISetupRequest): ISetupCell | undefined;
}
