// Completion and hover help. They go by the text near the cursor, which is seldom whole code.
import { mentionsCosmos } from '../apis';
import { connectors } from '../apis/sparkcode';
import { CATALOGUE, appliesTo, findOption } from '../catalogue';
import { CONTAINER, LINK } from '../catalogue/account';
import type { Format, IOptionSpec } from '../catalogue/spec';
import { languageOf } from '../cells/magics';
import { entryOf, known, rangeOf, type IReadOrWrite, type ISourceCell } from '../cells/model';
import { CellReader } from '../cells/reader';
import { lineAt, type ISpan } from '../cells/text';
import { formatsOn, isNativeOn } from '../options/dialects';
import { asCosmosUse } from '../rules/cosmosuse';
import type { ICheckSettings } from '../rules/finding';
import { contextsOf } from '../rules/subject';

interface ICompletion {
  readonly label: string;
  readonly type: 'format' | 'option' | 'value' | 'link' | 'container';
  readonly help?: string;
}

export interface ICompletions extends ISpan {
  readonly items: readonly ICompletion[];
}

const FORMAT_HELP: Record<Format, string> = {
  'cosmos.oltp': 'Reads or writes the live container, which costs RU.',
  'cosmos.oltp.changeFeed': "Reads the container's changes, which costs RU.",
  'cosmos.olap': 'Reads the analytical store, which costs no RU.'
};

const BEFORE_FORMAT = /(?:(?<!["']\.)\bformat\s*[(=]\s*["']|\b(?:table|view)\b[^;]*\busing\s+)$/i;
const BEFORE_VALUE = /([a-z][\w.]+)(?:["']\s*(?:,|:|->|=|[\])]\s*=)?|\s+|\s*=)\s*["']$/i;
const BEFORE_NAME = /\.option\(\s*["']$/;
const LOOK_BACK = 200;

/** The read, write or table that the cursor stands in, or whose options it stands in. */
function useAt(
  uses: readonly IReadOrWrite[],
  cell: number,
  offset: number
): IReadOrWrite | undefined {
  return uses.findLast(use =>
    [use.extent, ...use.entries]
      .map(rangeOf)
      .some(range => range.cell === cell && range.start <= offset && offset <= range.end)
  );
}

function valuesFor(
  spec: IOptionSpec,
  link: string | undefined,
  { links = [] }: ICheckSettings
): ICompletion[] {
  if (spec.name === LINK) {
    return links.map(({ name }) => ({ label: name, type: 'link' }));
  }
  if (spec.name === CONTAINER) {
    const names = links
      .filter(({ name }) => link === undefined || name === link)
      .flatMap(({ containers = [] }) => containers);
    return [...new Set(names)].map(label => ({ label, type: 'container' }));
  }
  const words = { boolean: ['true', 'false'], start: ['Beginning', 'Now'] };
  const choices =
    spec.type === 'boolean' || spec.type === 'start' ? words[spec.type] : (spec.values ?? []);
  return choices.map(label => ({ label, type: 'value', help: spec.help }));
}

function namesFor(
  use: IReadOrWrite | undefined,
  typed: string,
  { target }: ICheckSettings
): ICompletion[] {
  const cosmos = use && asCosmosUse(use);
  const contexts = cosmos && contextsOf(cosmos, target);
  return CATALOGUE.filter(spec => spec.targets.includes(target) && isNativeOn(spec.name, target))
    .filter(spec => contexts?.some(context => appliesTo(spec, context)) ?? true)
    .filter(spec => spec.name === typed || !entryOf(use?.entries ?? [], spec.name))
    .map(spec => ({ label: spec.name, type: 'option', help: spec.help }));
}

/** The names that another API's connector takes here, if the place is one of its. */
function connectorNames(
  use: IReadOrWrite | undefined,
  typed: string,
  { target }: ICheckSettings
): ICompletion[] | undefined {
  const ofFormat = connectors.ofFormat(known(use?.format));
  const connector =
    ofFormat ??
    connectors.all.find(({ prefix }) => typed.startsWith(prefix.slice(0, 'spark.cas'.length)));
  return connector
    ?.offered({ target, isSetting: !ofFormat, direction: use?.direction })
    .filter(spec => spec.name === typed || !entryOf(use?.entries ?? [], spec.name))
    .map(spec => ({ label: spec.name, type: 'option', help: spec.help }));
}

function findAnyOption(name: string): IOptionSpec | undefined {
  return findOption(name) ?? connectors.ofSetting(name)?.find(name);
}

/** What can stand at an offset: formats, options, their values, linked services or containers. */
export function completeAt(
  cells: readonly ISourceCell[],
  { cell, offset }: { cell: number; offset: number },
  settings: ICheckSettings,
  reader = new CellReader(mentionsCosmos)
): ICompletions | undefined {
  const current = cells[cell];
  if (!current || !languageOf(current)) {
    return undefined;
  }
  const { source } = current;
  const line = source.slice(lineAt(source, offset).start, offset);
  const before = (length: number): string =>
    source.slice(Math.max(0, offset - length - LOOK_BACK), offset - length);
  const use = (): IReadOrWrite | undefined => useAt(reader.read(cells).uses, cell, offset);
  const offer = (
    typed: string,
    rest: RegExp,
    items: readonly ICompletion[]
  ): ICompletions | undefined => {
    // An editor may keep what stands before the last dot, so that part must fit as it is.
    const stem = typed.slice(0, typed.lastIndexOf('.') + 1);
    const ending = typed.slice(stem.length).toLowerCase();
    const place = ({ label }: ICompletion): number =>
      label.startsWith(stem) ? label.slice(stem.length).toLowerCase().indexOf(ending) : -1;
    const begun = items.filter(item => place(item) === 0);
    const fitting = begun.length > 0 ? begun : items.filter(item => place(item) > 0);
    const end = offset + (rest.exec(source.slice(offset))?.[0].length ?? 0);
    return fitting.length > 0 ? { start: offset - typed.length, end, items: fitting } : undefined;
  };

  const value = /[^"']*$/.exec(line)?.[0] ?? '';
  const option = BEFORE_VALUE.exec(before(value.length))?.[1]?.replace(/^.*?\.(?=spark\.)/, '');
  const spec =
    option && (findAnyOption(option) ?? connectors.ofFormat(known(use()?.format))?.find(option));
  if (spec) {
    // A chain that is being typed may not hold together yet.
    const nearLink = [...before(0).matchAll(/linkedService\W+([\w-]+)/g)].at(-1)?.[1];
    const link = known(entryOf(use()?.entries ?? [], LINK)?.value) ?? nearLink;
    return offer(value, /^[\w-]*/, valuesFor(spec, link, settings));
  }
  const word = /[\w.]*$/.exec(line)?.[0] ?? '';
  if (BEFORE_FORMAT.test(before(word.length))) {
    const formats = formatsOn(settings.target);
    return offer(
      word,
      /^[\w.]*/,
      [
        ...formats.map(label => ({ label, help: FORMAT_HELP[label] })),
        ...connectors.all.map(({ formats: [label = ''], formatHelp: help }) => ({ label, help }))
      ].map(item => ({ ...item, type: 'format' }))
    );
  }
  const name = /spark\.(?:cosmos|synapse)[\w.]*$/i.exec(word)?.[0] ?? word;
  const holder = use();
  const isSql = holder?.table !== undefined && /[(,]\s*["']?$/.test(before(word.length));
  const isName = isSql || BEFORE_NAME.test(before(word.length));
  const isSetting = word.startsWith('spark.') && /["'/]$|\bset\s+$/i.test(before(word.length));
  const others = isName || isSetting ? connectorNames(holder, word, settings) : undefined;
  if (others) {
    return offer(word, /^[\w.]*/, others);
  }
  const isInOurUse = holder && asCosmosUse(holder) && isName;
  const isOurPrefix =
    /^spark\.(cos|syn)/i.test(name) && (name !== word || /["']$/.test(before(word.length)));
  return isInOurUse || isOurPrefix
    ? offer(name, /^[\w.]*/, namesFor(holder, name, settings))
    : undefined;
}

/** The option whose name stands at an offset. */
export function optionAt(
  source: string,
  offset: number
): (ISpan & { spec: IOptionSpec }) | undefined {
  const line = lineAt(source, offset);
  for (const match of source
    .slice(line.start, line.end)
    .matchAll(/spark\.(?:cosmos|synapse|cassandra|mongodb)(?:\.\w+)+/gi)) {
    const [start, spec] = [line.start + match.index, findAnyOption(match[0])];
    if (spec && start <= offset && offset <= start + match[0].length) {
      return { start, end: start + match[0].length, spec };
    }
  }
  return undefined;
}
