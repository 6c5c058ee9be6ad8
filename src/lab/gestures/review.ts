// What the form shows for the user's choices: a problem at each field, and the cell.
import { generatorFor } from '../../core/apis/sparkcode';
import { messageOf } from '../../core/common/errors';
import { dataFrameNameProblem, generateCell } from '../../core/generate/generate';
import { checkParameters } from '../../core/gestures/parameters';
import type { IGestureRequest } from '../../core/gestures/request';
import type { IFieldProblem } from '../components/field';

export interface IReview {
  /** Absent while there is an error. */
  readonly source?: string;
  readonly dataFrame?: IFieldProblem;
  readonly idColumn?: IFieldProblem;
  readonly options: ReadonlyMap<string, IFieldProblem>;
  readonly parameters: ReadonlyMap<string, string>;
  /** The problems that belong to no field. */
  readonly others: readonly IFieldProblem[];
}

/** @param offered The options that have a field. */
export function reviewRequest(request: IGestureRequest, offered: readonly string[]): IReview {
  const generator = generatorFor(request);
  const issues = generator.checkOptions(request);
  const columns = generator.checkColumns(request);
  const parameters = checkParameters(request, generator.parameters?.(request) ?? []);
  const nameProblem = dataFrameNameProblem(request);
  // A field shows one problem, so errors come last and replace the rest.
  const atFields = issues
    .filter(({ option }) => offered.includes(option))
    .sort((a, b) => Number(a.severity === 'error') - Number(b.severity === 'error'));
  const review = {
    dataFrame: nameProblem
      ? ({ severity: 'error', message: nameProblem } as const)
      : columns.find(({ about }) => about !== 'id'),
    idColumn: columns.find(({ about }) => about === 'id'),
    options: new Map(atFields.map(issue => [issue.option, issue])),
    parameters,
    others: issues.filter(({ option }) => !offered.includes(option))
  };
  if (
    nameProblem ||
    parameters.size > 0 ||
    [...issues, ...columns].some(({ severity }) => severity === 'error')
  ) {
    return review;
  }
  try {
    return { ...review, source: generateCell(request).source };
  } catch (error) {
    return { ...review, others: [{ severity: 'error', message: messageOf(error) }] };
  }
}
