import type { Format } from '../catalogue/spec';
import { known, rangeHere, rangeOf, rangeOfText } from '../cells/model';
import {
  removeEntry,
  renameEntry,
  replaceEverywhere,
  replaceHere,
  together,
  type Change
} from '../cells/rewrite';
import { listOf, quoted } from '../common/text';
import { formatsOn, isNeedlessOn, modernName, translateOption } from '../options/dialects';
import { TARGETS, type TargetId } from '../targets';
import type { ICosmosUse } from './cosmosuse';
import { fixOf, type IFinding } from './finding';
import { isSpark3Only, type Rule } from './subject';

export const OLAP_COST =
  'It reads the live container, so each action costs RU and sees the data as it is then.';

/** Rename the retired connector's format and its options. */
export function modernise(use: ICosmosUse, target: TargetId): Change {
  const renames = use.entries.map(entry => {
    const name = modernName(known(entry.name) ?? '');
    const value = known(entry.value);
    if (name === undefined) {
      return [];
    }
    if (isNeedlessOn(name, value, target) && entry.form !== 'item') {
      return removeEntry(entry) ?? renameEntry(entry, name);
    }
    const translation = translateOption(name, value, target);
    const newValue =
      name.endsWith('Regions') && value?.includes(';')
        ? value.replaceAll(';', ',')
        : translation?.value;
    return together(
      renameEntry(entry, translation?.name ?? name),
      newValue === undefined ? [] : replaceHere(entry.value, newValue)
    );
  });
  return together(replaceHere(use.format, use.meant), ...renames);
}

function checkFormat(use: ICosmosUse, target: TargetId): IFinding | undefined {
  const { format, meant, spelling, direction } = use;
  const name = known(format) ?? '';
  const formats = formatsOn(target);
  const error = (
    rule: string,
    message: string,
    replacement?: Format,
    isForAllUses = false
  ): IFinding => ({
    ...(isForAllUses ? rangeOfText(format) : rangeHere(format)),
    rule,
    severity: 'error',
    message,
    fix:
      replacement &&
      fixOf(
        `Use ${replacement}`,
        (isForAllUses ? replaceEverywhere : replaceHere)(format, replacement)
      )
  });

  if (spelling === 'retired') {
    const message = `${quoted(name)} is the connector for Spark 2, which Spark 3 cannot load. Use ${meant}, whose options have other names.`;
    const fix = fixOf(`Use ${meant} and rename its options`, modernise(use, target));
    return TARGETS[target].isSpark2 ? undefined : { ...error('retired-format', message), fix };
  }
  if (spelling === 'unknown') {
    const guess = formats.includes(meant) ? meant : 'cosmos.oltp';
    const message = `${quoted(name)} is not a format, so Spark will not find it. Did you mean ${guess}? The formats here are ${listOf(formats, 'and')}.`;
    return error('unknown-format', message, guess);
  }
  if (direction === 'write' && meant !== 'cosmos.oltp') {
    return error(
      'format-of-another-operation',
      `${quoted(name)} can only be read, so this write fails. Write with cosmos.oltp.`,
      'cosmos.oltp'
    );
  }
  if (meant === 'cosmos.olap' && use.isStream) {
    const feed = TARGETS[target].isSpark2 ? 'cosmos.oltp' : 'cosmos.oltp.changeFeed';
    const message = `${quoted(name)} cannot be read as a stream. Follow the change feed with ${feed}, which costs RU.`;
    return error('format-of-another-operation', message, feed);
  }
  if (!formats.includes(meant)) {
    return meant === 'cosmos.olap'
      ? error(
          'format-of-another-target',
          `${quoted(name)} exists only in Synapse, so ${TARGETS[target].label} will not find it. Use cosmos.oltp. ${OLAP_COST}`,
          'cosmos.oltp',
          true
        )
      : error(
          'format-of-another-target',
          `${quoted(name)} does not exist on Spark 2. Use cosmos.oltp with spark.cosmos.changeFeed.readEnabled, or convert the notebook.`
        );
  }
  if (meant === 'cosmos.oltp' && use.operations.includes('changes') && isSpark3Only(target)) {
    const message = `On Spark 3, ${quoted(name)} cannot read the change feed, so this fails. Use cosmos.oltp.changeFeed.`;
    return error('format-of-another-operation', message, 'cosmos.oltp.changeFeed');
  }
  const message = `${quoted(name)} is spelt ${meant}. Spark itself takes either.`;
  return spelling === 'other-case'
    ? { ...error('format-case', message, meant, true), severity: 'hint' }
    : undefined;
}

export const formatRule: Rule = ({ uses, target }) =>
  uses.flatMap(use => checkFormat(use, target) ?? []);

export const schemaRule: Rule = ({ uses, target }) =>
  uses.flatMap(({ schema, meant }) =>
    schema && meant === 'cosmos.olap' && formatsOn(target).includes(meant)
      ? {
          ...rangeOf(schema),
          rule: 'schema-not-supported',
          severity: 'error',
          message:
            'cosmos.olap takes its columns from the analytical store and refuses a schema. Load it without one, then select and cast the columns.'
        }
      : []
  );
