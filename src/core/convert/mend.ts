// Applies the checks' own fixes for what would fail on the new target.
import { API_CODE, connectors } from '../apis/sparkcode';
import type { IReading, ISourceCell } from '../cells/model';
import { allVersionsRule } from '../rules/allversions';
import { buildRule } from '../rules/builds';
import { checkpointPlaceRule } from '../rules/checkpoints';
import { connectorOptionRule } from '../rules/connectors';
import { subjectOf } from '../rules/subject';
import { systemColumnRule } from '../rules/systemcolumns';
import { tableRule } from '../rules/tables';
import { TARGETS, runtimeOf } from '../targets';
import type { IConversionRequest, IStep } from './conversion';

const API_RULES = [connectorOptionRule, ...Object.values(API_CODE).flatMap(({ rules }) => rules)];
const CLUSTER_RULES = [
  allVersionsRule,
  tableRule,
  systemColumnRule,
  checkpointPlaceRule,
  buildRule
];

/** What else these rules find was as wrong before, and is not a conversion's to change. */
const OF_ANOTHER_TARGET = [
  'retired-format',
  'format-of-another-target',
  'option-of-another-target',
  'spark-2-only'
];

export function mend(
  cells: readonly ISourceCell[],
  reading: IReading,
  request: IConversionRequest,
  step: IStep
): void {
  const place = { target: request.to, runtime: request.runtime };
  const subject = {
    ...subjectOf(reading, { ...place, runtime: runtimeOf(place).id }, connectors),
    cells
  };
  // Some values, such as the names of classes, changed with Spark 3.
  const mended = [
    ...OF_ANOTHER_TARGET,
    ...(TARGETS[request.from].isSpark2 ? ['invalid-value'] : [])
  ];
  const findings = [
    ...API_RULES.flatMap(rule => rule(subject)).filter(({ rule }) => mended.includes(rule)),
    // Our own runtime fills the columns of the feed of all versions.
    ...CLUSTER_RULES.filter(
      rule => rule !== allVersionsRule || !TARGETS[request.to].isLocal
    ).flatMap(rule => rule(subject))
  ];
  for (const { cell, start, rule, message, fix } of findings) {
    if (fix) {
      step.changes.push([...fix.edits]);
      // Code that used the item's columns must parse them now.
      const kind = rule === 'all-versions-inference' ? 'to-do' : 'changed';
      step.notes.push({ kind, message: `${message} Done: ${fix.title}.`, place: { cell, start } });
    }
  }
}
