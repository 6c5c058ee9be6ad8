// Finds what a notebook from another platform cannot do on the local runtime.
import { inertFinder } from '../cells/incode';
import { languageOf, magicOf } from '../cells/magics';
import { rangeOf } from '../cells/model';
import { sectionsOf, type ISection } from '../cells/sections';
import type { ISpan } from '../cells/text';
import { listOf } from '../common/text';
import { TARGETS, type HostLanguage } from '../targets';
import type { IFinding } from './finding';
import { LIBRARIES, UTILITIES } from './lacking';
import type { Rule } from './subject';

type Lack = ISpan & Pick<IFinding, 'rule' | 'severity' | 'message'>;

const LANGUAGES = new Map([
  ['%%csharp', 'C#'],
  ['%%sparkr', 'R'],
  ['%r', 'R']
]);

const UTILITY = new RegExp(
  String.raw`(?<!\w)(?:notebookutils\.(?=mssparkutils))?(${Object.keys(UTILITIES).join('|')})\.(?!mssparkutils\b)([a-z]\w*)(?:\.([a-z]\w*))?`,
  'g'
);
const PATTERNS = LIBRARIES.map(library => [library, new RegExp(library.pattern, 'g')] as const);
/** Spares nearly every cell a closer look, as this rule runs at each edit. */
const SUSPECT =
  /utils\.|com\.|synapse(?!\.linked)|mmlspark|TokenLibrary|eventhubs|format\(["'](?!cosmos)/;
const JARS = /spark\.jars|"jars"/;

function lack(rule: string, match: RegExpExecArray, advice: string, name = match[0]): Lack {
  const message = `${name} is not available on the local runtime. ${advice}`;
  const end = match.index + match[0].length;
  return { start: match.index, end, rule, severity: 'error', message };
}

function utilityLack(match: RegExpExecArray): Lack | [] {
  const [, root = '', group = '', call] = match;
  const groups = UTILITIES[root] ?? {};
  const calls = Object.hasOwn(groups, group) ? groups[group] : undefined;
  if (calls && (call === undefined || calls.includes(call))) {
    return [];
  }
  const [owner, members] = calls ? [`${root}.${group}`, calls] : [root, Object.keys(groups)];
  return lack('unavailable-utility', match, `${owner} has ${listOf(members, 'and')}.`);
}

function lacksInCode(source: string, language: HostLanguage, hasJars: () => boolean): Lack[] {
  const inertAt = inertFinder(source, language);
  const around = ({ index }: RegExpExecArray) => inertAt(index);
  const startsString = (match: RegExpExecArray): boolean => {
    const text = around(match);
    return text?.[2] !== undefined && text.index + 1 === match.index;
  };
  return [
    ...[...source.matchAll(UTILITY)].filter(match => !around(match)).flatMap(utilityLack),
    ...PATTERNS.flatMap(([{ advice, isNamedInStrings, isPublished }, pattern]) =>
      [...source.matchAll(pattern)]
        .filter(match => !around(match) || (isNamedInStrings && startsString(match)))
        .map((match): Lack => {
          const severity = isPublished && hasJars() ? 'warning' : 'error';
          return { ...lack('unavailable-library', match, advice), severity };
        })
    )
  ].filter(
    // One name can lie within another.
    (one, at, all) => !all.slice(0, at).some(({ start, end }) => start < one.end && one.start < end)
  );
}

function lacksIn(section: ISection, hasJars: () => boolean): Lack[] {
  const { source } = section;
  const magic = magicOf(source);
  const foreign = LANGUAGES.get(magic?.name ?? '');
  if (magic && foreign) {
    const message = `${foreign} is not available on the local runtime. Cells can be in Python, Scala or SQL.`;
    const { start, end } = magic;
    return [{ start, end, rule: 'unavailable-language', severity: 'error', message }];
  }
  const command = section.language && magic?.name === '%fs' && /(?<=%fs\s+)\w+/.exec(source);
  const commands = UTILITIES.dbutils?.fs ?? [];
  if (command && !commands.includes(command[0])) {
    const advice = `%fs has ${listOf(commands, 'and')}.`;
    return [lack('unavailable-utility', command, advice, `%fs ${command[0]}`)];
  }
  const language = languageOf(section);
  return (language === 'python' || language === 'scala') && SUSPECT.test(source)
    ? lacksInCode(source, language, hasJars)
    : [];
}

/** @param mayMatter Whether text could hold Cosmos DB code. Others are judged only on request. */
export function unavailableRule(mayMatter: (source: string) => boolean): Rule {
  return ({ cells, target, isTargetChosen }) => {
    const someCode = (test: (source: string) => boolean): boolean =>
      cells.some(({ language, source }) => language && test(source));
    if (!TARGETS[target].isLocal || !(isTargetChosen ?? someCode(mayMatter))) {
      return [];
    }
    return cells.flatMap(sectionsOf).flatMap(section =>
      lacksIn(section, () => someCode(source => JARS.test(source))).map(found => ({
        ...found,
        ...rangeOf({ ...found, code: { ...section.text, language: 'python' } })
      }))
    );
  };
}
