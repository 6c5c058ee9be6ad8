// `_ts`, `_rid` and `_etag` are columns of `cosmos.olap`, but of a live read only on request.
import { INFERENCE, SYSTEM_COLUMNS, TIMESTAMP_COLUMN } from '../catalogue/read';
import { findInCells, type IMatch } from '../cells/incode';
import { entryOf, known, rangeOf, type IEntry } from '../cells/model';
import { setOption, together } from '../cells/rewrite';
import { TARGETS } from '../targets';
import { valueOf, type ICosmosUse } from './cosmosuse';
import { fixOf } from './finding';
import type { Rule } from './subject';

const SYSTEM_COLUMN = /\b_(?:ts|rid|etag)\b/g;
/** Calls that drop or make a column, and so do not need it. */
const NOT_READING = /\b(?:drop\([^()]*|(?:withColumn|alias|as)\(\s*["']|as\s+`?)$/i;

function optionFor(column: string): string {
  return column === '_ts' ? TIMESTAMP_COLUMN : SYSTEM_COLUMNS;
}

function lacks(use: ICosmosUse, column: string, settings: readonly IEntry[]): boolean {
  const isLeftAt = (option: string, usual: string): boolean =>
    entryOf(use.entries, option)
      ? valueOf(use, option)?.toLowerCase() === usual
      : !entryOf(settings, option);
  return (
    use.meant !== 'cosmos.olap' &&
    use.isComplete &&
    !use.schema &&
    isLeftAt(INFERENCE, 'true') &&
    [SYSTEM_COLUMNS, optionFor(column)].every(option => isLeftAt(option, 'false'))
  );
}

export const systemColumnRule: Rule = ({ cells, uses, reading, settings, target }) => {
  const mentions =
    TARGETS[target].isSpark2 || uses.length === 0 ? [] : findInCells(cells, SYSTEM_COLUMN);
  const reads = mentions.length > 0 ? uses.filter(use => use.direction !== 'write') : [];
  const others = (): number =>
    reading.uses.filter(use => use.direction !== 'write' && known(use.format)).length -
    reads.length;
  // The column may come from a source of another format, such as a mirror.
  if (!reads[0] || others() > 0 || reading.hasUnseenSettings) {
    return [];
  }
  const first = rangeOf(reads[0].extent);
  // An option's value, such as a query, speaks of the items and not of columns.
  const values = uses.flatMap(use =>
    use.entries.map(({ value }) => rangeOf(value.literal ?? value))
  );
  const needsColumn = ({ cell, start, within, match }: IMatch): boolean =>
    within !== 'comment' &&
    (cell > first.cell || (cell === first.cell && start > first.start)) &&
    !values.some(value => value.cell === cell && value.start <= start && start < value.end) &&
    !NOT_READING.test(match.input.slice(Math.max(0, match.index - 200), match.index));
  const session = settings.map(({ entry }) => entry);
  const needing = mentions.filter(needsColumn);
  return ['_ts', '_rid', '_etag'].flatMap(column => {
    const mention = needing.find(({ match }) => match[0] === column);
    if (!mention || !reads.every(use => lacks(use, column, session))) {
      return [];
    }
    const { cell, start, end } = mention;
    const option = optionFor(column);
    const message = `A live read has no column ${column} unless ${option} is true.`;
    const fix = fixOf(
      `Read ${column} too`,
      together(...reads.map(use => setOption(use, option, 'true')))
    );
    return { cell, start, end, rule: 'missing-system-column', severity: 'warning', message, fix };
  });
};
