import type { IQueryLanguage } from '../query/language';
import { withoutComments } from '../query/tokens';
import { complete } from './querycompletion';
import { locate } from './queryerrors';
import { dialectMistakes } from './querymistakes';
import { nameProblems } from './querynames';
import { tokenize } from './querytokens';

export const language: IQueryLanguage = {
  tokenize,
  complete,
  locate,

  check(query, paths) {
    const tokens = tokenize(query);
    return [...dialectMistakes(query, tokens), ...nameProblems(withoutComments(tokens), paths)];
  },

  givesWholeItems(query) {
    const words = withoutComments(tokenize(query)).map(({ text }) => text);
    return /^SELECT (?:TOP \d+ )?\* FROM \w+(?: (?!IN\b)\w|$)/i.test(words.join(' '));
  }
};
