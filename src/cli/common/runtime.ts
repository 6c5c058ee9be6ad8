// The two options that choose a target's runtime.
import { Option } from '@commander-js/extra-typings';

import { GesturesError } from '../../core/common/errors';
import { listOf, quoted } from '../../core/common/text';
import {
  TARGETS,
  findRuntime,
  runtimeWithBuild,
  targetsWhere,
  type TargetId
} from '../../core/targets';
import { SPARK_BUILDS, buildName } from '../../core/targets/runtimes';
import { printNote } from './output';

function idsOf(target: TargetId): string {
  return listOf(
    TARGETS[target].runtimes.map(({ id }) => id),
    'or'
  );
}

export function runtimeOption() {
  const choices = targetsWhere(({ runtimes }) => runtimes.length > 1).map(
    target => `${idsOf(target)} for ${target}`
  );
  const help = `the platform's version, by default the first of: ${choices.join('; ')}`;
  return new Option('--runtime <version>', help);
}

export const sparkBuildOption = () =>
  new Option('--spark-build <build>', 'choose the runtime by its Spark and Scala').choices(
    SPARK_BUILDS
  );

/** The runtime that the options choose, if they do. */
export function chosenRuntime(
  target: TargetId,
  { runtime, sparkBuild }: { runtime?: string; sparkBuild?: string }
): string | undefined {
  if (runtime !== undefined) {
    const found = findRuntime(target, runtime);
    if (!found) {
      const message = `The target ${target} has no runtime ${quoted(runtime)}. Use ${idsOf(target)}.`;
      throw new GesturesError('invalid', message);
    }
    if (sparkBuild !== undefined && sparkBuild !== buildName(found)) {
      const message = `--runtime ${runtime} has the build ${buildName(found)}, and not --spark-build ${sparkBuild}. Give one of the two.`;
      throw new GesturesError('invalid', message);
    }
    return runtime;
  }
  const found = sparkBuild === undefined ? undefined : runtimeWithBuild(target, sparkBuild);
  if (sparkBuild !== undefined && !found) {
    printNote(
      `warning: --spark-build ${sparkBuild} is ignored, because the target ${target} has no runtime with that Spark and Scala.`
    );
  }
  return found?.id;
}
