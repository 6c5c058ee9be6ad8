import { generatorFor } from '../apis/sparkcode';
import { variableProblem } from '../code/names';
import { GesturesError } from '../common/errors';
import { quoted } from '../common/text';
import type { ISetupCell } from '../gestures/generator';
import { withComments } from '../gestures/layout';
import { runtimeAdvice } from '../gestures/libraries';
import { checkParameters } from '../gestures/parameters';
import {
  takesDataFrame,
  type ICell,
  type IGestureRequest,
  type ISetupRequest
} from '../gestures/request';
import { throwOnErrors } from '../options/validate';
import { LANGUAGE_LABELS, TARGETS } from '../targets';
import { whyUnavailable } from './availability';

/** The cell that must run once before a target's cells, or nothing if the platform needs none. */
export function generateSetup(request: ISetupRequest): ISetupCell | undefined {
  const setup = generatorFor(request).setup(request);
  const advice = runtimeAdvice(request);
  // The JSON of %%configure takes no comment. Each gesture's cell has the advice too.
  return setup && advice && !setup.source.startsWith('%%configure')
    ? { ...setup, source: withComments(request, setup.source, [advice]) }
    : setup;
}

/** Why the request's DataFrame cannot have its name, or nothing if it can. */
export function dataFrameNameProblem(
  request: Pick<IGestureRequest, 'language' | 'dataFrame'>
): string | undefined {
  const { dataFrame, language } = request;
  if (dataFrame === undefined) {
    return undefined;
  }
  const problem =
    language === 'sql'
      ? /^$|[.\p{Cc}]|\$\{/u.test(dataFrame) && 'a view needs a name without dots or ${'
      : variableProblem(dataFrame, language);
  return problem ? `${quoted(dataFrame)} cannot name a DataFrame: ${problem}.` : undefined;
}

/**
 * What is doubtful about a request.
 *
 * @throws GesturesError if the gesture cannot apply, or an option or a name is wrong.
 */
export function checkRequest(request: IGestureRequest): string[] {
  const { gesture, language } = request;
  const obstacle = whyUnavailable(request);
  if (obstacle) {
    const cell = `${gesture} in ${LANGUAGE_LABELS[language]}`;
    throw new GesturesError('invalid', `There is no cell for ${cell}: ${obstacle}.`);
  }
  const nameProblem = dataFrameNameProblem(request);
  if (nameProblem) {
    throw new GesturesError('invalid', nameProblem);
  }
  const generator = generatorFor(request);
  const parameters = checkParameters(request, generator.parameters?.(request) ?? []);
  return throwOnErrors([
    ...[...parameters.values()].map(message => ({ severity: 'error', message }) as const),
    ...generator.checkOptions(request),
    ...(takesDataFrame(gesture) ? generator.checkColumns(request) : [])
  ]);
}

/** Write the cell for a gesture. It throws what `checkRequest` does. */
export function generateCell(request: IGestureRequest): ICell {
  const warnings = checkRequest(request);
  const source = generatorFor(request).cell(request);
  const { checkpointRoot, checkpointAdvice } = TARGETS[request.target];
  const advice = runtimeAdvice(request);
  const notes = [advice, source.includes(`"${checkpointRoot}/`) ? checkpointAdvice : undefined];
  return {
    source: withComments(
      request,
      source,
      notes.filter(note => note !== undefined)
    ),
    warnings: advice ? [...warnings, advice] : warnings
  };
}
