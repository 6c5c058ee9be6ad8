import { entryOf, known, rangeHere, rangeOf, sourceOf, tableKey } from '../cells/model';
import { addCall, replaceCode, replaceHere, together, type Change } from '../cells/rewrite';
import { listOf, nearest, quoted } from '../common/text';
import { TARGETS, type TargetId } from '../targets';
import { STRATEGY, UPSERT, valueOf, type ICosmosUse } from './cosmosuse';
import { fixOf, type IFinding } from './finding';
import { applyTranslation } from './options';
import { isSpark3Only, type Rule } from './subject';

const SAVE_MODES = ['append', 'overwrite', 'ignore', 'error', 'errorifexists', 'default'];

export const OVERWRITE_ADVICE =
  'Append with the strategy ItemOverwrite replaces the items that match a row. Other old items stay.';

/** Change the save mode to append, as a string or as Scala's `SaveMode`. */
export function useAppend(use: ICosmosUse): Change {
  const { mode } = use;
  if (!mode) {
    return addCall(use, 'mode', 'append');
  }
  return replaceHere(mode, sourceOf(mode).includes('SaveMode.') ? 'Append' : 'append');
}

/** Say on Spark 3 what overwriting did on Spark 2, where it upserted whatever the options said. */
export function overwriteAsUpsert(use: ICosmosUse): Change {
  const upsert = entryOf(use.entries, UPSERT);
  if (upsert && valueOf(use, UPSERT)?.toLowerCase() === 'false') {
    return together(
      useAppend(use),
      applyTranslation(upsert, { name: STRATEGY, value: 'ItemOverwrite' })
    );
  }
  const isDecided =
    !use.isComplete || (upsert ?? entryOf(use.entries, STRATEGY) ?? entryOf(use.entries, 'Upsert'));
  return together(
    useAppend(use),
    isDecided ? [] : addCall(use, 'option', STRATEGY, 'ItemOverwrite')
  );
}

function checkSaveMode(use: ICosmosUse, target: TargetId): IFinding | undefined {
  const rule = { rule: 'save-mode', severity: 'error' } as const;
  const append = fixOf('Use the mode append', useAppend(use));
  const { mode, ending } = use;
  if (!mode) {
    const message =
      'This write has no save mode, and cosmos.oltp fails in Spark\'s default one. Add .mode("append").';
    return ending?.method === 'save' && use.isComplete && !TARGETS[target].isSpark2
      ? { ...rangeOf({ ...ending, start: ending.start + 1 }), ...rule, message, fix: append }
      : undefined;
  }
  const given = known(mode);
  const name = given?.toLowerCase() ?? 'append';
  const fails = `The save mode ${quoted(given ?? '')} fails`;
  if (!SAVE_MODES.includes(name)) {
    const message = `${fails}: Spark knows only ${listOf(SAVE_MODES.slice(0, -1), 'and')}. Use append; ${STRATEGY} says what happens to items that exist.`;
    return {
      ...rangeHere(mode),
      ...rule,
      message,
      fix: nearest(name, ['append']) ? append : undefined
    };
  }
  // The table's own catalog decides what saveAsTable does with a mode.
  if (name === 'append' || TARGETS[target].isSpark2 || ending?.method === 'saveAsTable') {
    return undefined;
  }
  if (name !== 'overwrite') {
    const message = `${fails} with cosmos.oltp on Spark 3. Use append; with ${STRATEGY} = ItemAppend it skips the items that exist.`;
    return { ...rangeHere(mode), ...rule, message };
  }
  const message = `${fails} with cosmos.oltp on Spark 3, which cannot empty a container. ${OVERWRITE_ADVICE}`;
  const fix = fixOf('Append with ItemOverwrite (old items stay)', overwriteAsUpsert(use));
  return isSpark3Only(target) ? { ...rangeHere(mode), ...rule, message, fix } : undefined;
}

function checkOutputMode({ outputMode }: ICosmosUse, target: TargetId): IFinding | undefined {
  const given = known(outputMode);
  const message = `The output mode ${quoted(given ?? '')} fails with cosmos.oltp on Spark 3, which cannot empty a container. Use append, or write each result from foreachBatch.`;
  return outputMode && given?.toLowerCase() === 'complete' && isSpark3Only(target)
    ? { ...rangeHere(outputMode), rule: 'output-mode', severity: 'error', message }
    : undefined;
}

export const modeRule: Rule = ({ uses, target }) =>
  uses
    .filter(use => use.direction === 'write' && use.spelling !== 'retired')
    .flatMap(use => (use.isStream ? checkOutputMode : checkSaveMode)(use, target) ?? []);

export const insertOverwriteRule: Rule = ({ reading, uses, target }) =>
  reading.overwrites.flatMap(({ keyword, table }) => {
    const definition = reading.uses.findLast(
      use => use.table && tableKey(use.table.name) === tableKey(table)
    );
    const isOurs = uses.some(
      use => use.table && use.table === definition?.table && use.meant === 'cosmos.oltp'
    );
    const message = `INSERT OVERWRITE fails on ${quoted(sourceOf(table))}, because cosmos.oltp cannot empty a container. INSERT INTO replaces the items that match a row. Other old items stay.`;
    const fix = fixOf(
      'Use INSERT INTO (old items stay)',
      replaceCode(keyword, sourceOf(keyword) === 'overwrite' ? 'into' : 'INTO')
    );
    return isOurs && isSpark3Only(target)
      ? { ...rangeOf(keyword), rule: 'save-mode', severity: 'error', message, fix }
      : [];
  });
