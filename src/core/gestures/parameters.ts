import { didYouMean, listOf, quoted } from '../common/text';
import type { IParameter } from './generator';
import type { IGestureRequest } from './request';

/** What is wrong with the request's parameters, by their names. */
export function checkParameters(
  { gesture, parameters = {} }: IGestureRequest,
  known: readonly IParameter[]
): Map<string, string> {
  const names = known.map(({ name }) => name);
  const problemWith = (name: string, value: string): string | undefined => {
    const parameter = known.find(candidate => candidate.name === name);
    if (!parameter) {
      const advice =
        didYouMean(name, names) || (names.length > 0 ? ` It has ${listOf(names, 'and')}.` : '');
      return `${gesture} has no parameter ${quoted(name)}.${advice}`;
    }
    return parameter.choices?.includes(value) === false
      ? `${name} must be ${listOf(parameter.choices, 'or')}, not ${quoted(value)}.`
      : parameter.check?.(value);
  };
  return new Map(
    Object.entries(parameters).flatMap(([name, value]) => {
      const problem = problemWith(name, value);
      return problem === undefined ? [] : [[name, problem] as const];
    })
  );
}
