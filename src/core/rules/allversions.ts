import { INFERENCE } from '../catalogue/read';
import { entryOf, rangeHere } from '../cells/model';
import { setOption } from '../cells/rewrite';
import { ALL_VERSIONS_INFERENCE, readsAllVersions } from '../options/combinations';
import { OptionSet } from '../options/optionset';
import { TARGETS } from '../targets';
import { FEED, valueOf } from './cosmosuse';
import { fixOf } from './finding';
import type { Rule } from './subject';

const MODE = `${FEED}.mode`;

export const allVersionsRule: Rule = ({ uses, target, settings }) =>
  uses.flatMap(use => {
    const mode = entryOf(use.entries, MODE);
    if (!mode || use.schema || !use.operations.includes('changes')) {
      return [];
    }
    const isInferred = entryOf(use.entries, INFERENCE)
      ? valueOf(use, INFERENCE)?.toLowerCase() === 'true'
      : use.isComplete &&
        !entryOf(
          settings.map(({ entry }) => entry),
          INFERENCE
        );
    return isInferred && readsAllVersions(new OptionSet({ [MODE]: valueOf(use, MODE) ?? '' }))
      ? {
          ...rangeHere(mode.value),
          rule: 'all-versions-inference',
          // Our own runtime fills the columns.
          severity: TARGETS[target].isLocal ? 'warning' : 'error',
          message: ALL_VERSIONS_INFERENCE,
          fix: fixOf('Turn inference off', setOption(use, INFERENCE, 'false'))
        }
      : [];
  });
