import { entryOf, known, rangeHere, rangeOf, type IEntry, type IReadOrWrite } from '../cells/model';
import { replaceHere } from '../cells/rewrite';
import { nearest, quoted } from '../common/text';
import { TARGETS, type TargetId } from '../targets';
import { asCosmosUse } from './cosmosuse';
import { fixOf, type IFinding } from './finding';
import { realValue } from './placeholders';
import type { Rule } from './subject';

const OPTION = 'checkpointLocation';

function touchesCosmos(use: IReadOrWrite): boolean {
  return use.isFedByCosmos === true || asCosmosUse(use) !== undefined;
}

function isStreamWrite({ isStream, direction }: IReadOrWrite): boolean {
  return isStream && direction === 'write';
}

export const missingCheckpointRule: Rule = ({ reading }) => {
  const hasDefault =
    reading.hasUnseenSettings ||
    reading.settings.some(({ entry }) => entry.name.text.value === `spark.sql.streaming.${OPTION}`);
  return reading.uses.filter(isStreamWrite).flatMap(use => {
    // These sinks are for looking at a stream, and need none.
    const isTrial = ['console', 'memory', 'noop'].includes(known(use.format) ?? '');
    // A misspelt one has its own finding.
    const hasOne = use.entries.some(
      ({ name }) =>
        nearest(name.text.value.split('.').at(-1) ?? '', [OPTION]) &&
        !name.text.value.includes('changeFeed')
    );
    if (!use.ending || !touchesCosmos(use) || !use.isComplete || hasDefault || isTrial || hasOne) {
      return [];
    }
    const message = `This stream has no ${OPTION}, so it fails to start or begins anew on every run. Give it a folder of its own.`;
    const range = rangeOf({ ...use.ending, start: use.ending.start + 1 });
    return { ...range, rule: 'missing-checkpoint', severity: 'warning', message };
  });
};

export const sharedCheckpointRule: Rule = ({ reading }) => {
  const owners = new Map<string, IReadOrWrite>();
  return reading.uses.filter(isStreamWrite).flatMap((use): IFinding[] => {
    const entry = entryOf(use.entries, OPTION);
    const path = entry && !use.doubtful.has(entry) ? realValue(entry) : undefined;
    if (!entry || path === undefined || !use.ending) {
      return [];
    }
    const folder = path.replace(/\/+$/, '');
    const owner = owners.get(folder);
    owners.set(folder, owner ?? use);
    // Streams in two branches may be alternatives.
    if (!owner || (owner.isOptional && use.isOptional) || ![owner, use].some(touchesCosmos)) {
      return [];
    }
    const message = `An earlier stream has the ${OPTION} ${quoted(path)} too. They would take each other's positions, and fail or skip changes. Give each a folder of its own.`;
    return [{ ...rangeHere(entry.value), rule: 'shared-checkpoint', severity: 'warning', message }];
  });
};

/** Where a checkpoint must go, if the target has no place for it where it is. */
export function betterCheckpoint(entry: IEntry, target: TargetId): string | undefined {
  const { filesRoot, checkpointRoot } = TARGETS[target];
  const path = realValue(entry)?.replace(/^dbfs:/i, '') ?? '';
  // A URL names its own storage, and so does a mount.
  const isFine = /^$|^[a-z][a-z\d]+:|^\/(mnt|Workspace|lakehouse)\/|^Tables\//i.test(path);
  return isFine || path.startsWith(filesRoot ?? '')
    ? undefined
    : `${checkpointRoot}/${path.replace(/^\.?\/*(Files\/)?(checkpoints\/)?/, '')}`;
}

export const checkpointPlaceRule: Rule = ({ reading, target, connectors }) =>
  reading.uses.filter(isStreamWrite).flatMap(use => {
    const { label, filesRoot = '', checkpointAdvice } = TARGETS[target];
    const entry = entryOf(use.entries, OPTION);
    const right = entry && betterCheckpoint(entry, target);
    if (!right || !(touchesCosmos(use) || connectors.ofFormat(known(use.format)))) {
      return [];
    }
    const problem = `A new ${label} workspace has no place for ${quoted(known(entry.value) ?? '')}: keep checkpoints under ${filesRoot}, where the stream starts anew.`;
    return {
      ...rangeHere(entry.value),
      rule: 'checkpoint-place',
      severity: 'warning',
      message: [problem, checkpointAdvice].join(' ').trim(),
      fix: fixOf(`Change to ${quoted(right)}`, replaceHere(entry.value, right))
    };
  });
