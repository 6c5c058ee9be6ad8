// Replaces the old target's set-up cell with the new target's.
import { usesCosmosOltp } from '../apis';
import { magicOf } from '../cells/magics';
import type { ISourceCell } from '../cells/model';
import type { Api } from '../contract/apinames';
import { generateSetup } from '../generate/generate';
import { EXTENSION_SETUP, connectorSetup } from '../gestures/connectorsetup';
import type { ISetupCell } from '../gestures/generator';
import { packagesFor, runtimeAdvice } from '../gestures/libraries';
import type { ISetupRequest } from '../gestures/request';
import { apisNamedIn } from '../rules/builds';
import { TARGETS, isSynapse } from '../targets';
import { placeholderAccount, type Accounts } from './accounts';
import { mergeConfigure, withoutConnectorJars } from './configure';
import { otherLinks } from './connectors';
import type { IConversion, IConversionRequest, IStep } from './conversion';

const LOAD_EXTENSION = /^[ \t]*%(?:re)?load_ext[ \t]+cosmos_gestures[ \t]*(?:\r?\n|$)/m;

/** What the converted cells need of a set-up. */
interface INeeds {
  readonly apis: readonly Api[];
  readonly accounts: Accounts;
  readonly hasMirror: boolean;
}

export function hasLoader(cells: readonly ISourceCell[]): boolean {
  return cells.some(cell => cell.language && LOAD_EXTENSION.test(cell.source));
}

function isConfigure({ source, language }: ISourceCell): boolean {
  return language !== undefined && magicOf(source)?.name === '%%configure';
}

/** The cells that are the old target's set-up for Cassandra or MongoDB, word for word. */
export function oldSetupCells(
  cells: readonly ISourceCell[],
  request: IConversionRequest,
  accounts: Accounts
): number[] {
  const notebookLanguage = request.language === 'scala' ? 'scala' : 'python';
  return otherLinks(request).flatMap(link => {
    const setups = (['python', 'scala'] as const).map(language =>
      generateSetup({ target: request.from, language, notebookLanguage, link })
    );
    const placesOf = (sources: (string | undefined)[]): number[] =>
      cells.flatMap(({ source, language }, cell) =>
        language && sources.includes(source.trim()) ? cell : []
      );
    const own = placesOf(setups.map(setup => setup?.source));
    if (own.length === 0) {
      return [];
    }
    accounts.take({ link });
    // The extension's line is dealt with like any other notebook's.
    return [
      ...own,
      ...placesOf(
        setups.map(setup => (setup?.before === EXTENSION_SETUP ? undefined : setup?.before?.source))
      )
    ];
  });
}

/**
 * Empty the old set-up cells, and take the old connectors' jars out of any other `%%configure`.
 * It returns the APIs of those jars.
 */
export function clearOldSetup(
  cells: readonly ISourceCell[],
  old: readonly number[],
  { to }: IConversionRequest,
  step: IStep
): Api[] {
  return cells.flatMap((candidate, cell) => {
    const { source } = candidate;
    const apis = isConfigure(candidate) && !isSynapse(TARGETS[to]) ? apisNamedIn([candidate]) : [];
    const text = old.includes(cell) ? '' : apis.length > 0 ? withoutConnectorJars(source) : source;
    if (text !== source) {
      step.changes.push([{ cell, start: 0, end: source.length, text }]);
    }
    if (text !== source && text !== '') {
      const message =
        "The connector's jars are gone, because the new set-up loads a build for the new runtime.";
      step.notes.push({ kind: 'changed', message, place: { cell, start: 0 } });
    }
    return text === source ? [] : apis;
  });
}

/** One for each account that is known, and for an API that has none, one for its library alone. */
function setupRequests(
  { apis, accounts, hasMirror }: INeeds,
  request: IConversionRequest
): ISetupRequest[] {
  const { to, runtime, language } = request;
  const known = accounts.all.filter(({ unknown }) => unknown === undefined).map(({ link }) => link);
  const bare = apis
    .filter(api => !known.some(link => link.api === api))
    .map(api => ({ ...placeholderAccount().link, api }));
  const requests = [...known, ...bare]
    // Microsoft's connector comes first, since its cell has Delta's settings.
    .toSorted((a, b) => Number(usesCosmosOltp(b.api)) - Number(usesCosmosOltp(a.api)))
    .map(link => ({
      target: to,
      runtime,
      language,
      notebookLanguage: language === 'sql' ? undefined : language,
      link,
      withoutCatalog: !known.includes(link),
      gesture: hasMirror ? ('mirror' as const) : undefined
    }));
  const all = [...new Set(requests.flatMap(packagesFor))];
  return requests.map(own => ({
    ...own,
    otherPackages: TARGETS[to].hasOwnSpark
      ? all.filter(name => !packagesFor(own).includes(name))
      : []
  }));
}

function setupFor(setup: ISetupRequest, { from }: IConversionRequest): ISetupCell | undefined {
  const { link, target, withoutCatalog } = setup;
  if (usesCosmosOltp(link.api) || !withoutCatalog) {
    return generateSetup(setup);
  }
  // The notebook names its account itself. From Synapse to Synapse it has its jars too.
  const isProvided =
    TARGETS[target].isLocal || (isSynapse(TARGETS[from]) && isSynapse(TARGETS[target]));
  return isProvided ? undefined : connectorSetup(setup, { configuration: () => [] });
}

/** The set-up cells, with all that is for `%%configure` in the first. */
function setupSources(setups: readonly ISetupRequest[], request: IConversionRequest): string[] {
  const sources = setups
    .map(setup => setupFor(setup, request))
    .flatMap(cell => [cell?.before?.source ?? [], cell?.source ?? []].flat())
    .filter(source => source.replace(/^%%?(spark|pyspark|scala|python)\b/, '').trim() !== '');
  const [configure, ...more] = sources.filter(source => source.startsWith('%%configure'));
  return [
    ...(configure
      ? [more.reduce((all, source) => mergeConfigure(all, source) ?? all, configure)]
      : []),
    ...new Set(sources.filter(source => !source.startsWith('%%configure')))
  ];
}

export function convertSetup(
  cells: readonly ISourceCell[],
  needs: INeeds,
  request: IConversionRequest,
  step: IStep
): Pick<IConversion, 'added' | 'removed'> {
  const { to, language, isScript } = request;
  const setups = setupRequests(needs, request);
  const isLoaded = TARGETS[to].isLocal && hasLoader(cells);
  const sources = setupSources(setups, request).filter(
    source => !isLoaded || source !== EXTENSION_SETUP.source
  );
  step.notes.push(
    ...setups
      .flatMap(setup => runtimeAdvice(setup) ?? [])
      .map(message => ({ kind: 'to-do', message }) as const)
  );
  const host = language === 'scala' ? 'scala' : 'python';
  const keys = needs.accounts.all
    .filter(account => account.needsKeyProperty)
    .map(account => needs.accounts.keyStatement(account, host));
  const loader = isLoaded ? -1 : cells.findIndex(cell => hasLoader([cell]));
  const source = cells[loader]?.source ?? '';
  const isLoaderAlone = loader >= 0 && source.replace(LOAD_EXTENSION, '').trim() === '';
  if (loader >= 0 && (isScript || !isLoaderAlone)) {
    const start = source.search(LOAD_EXTENSION);
    const end = start + (LOAD_EXTENSION.exec(source)?.[0].length ?? 0);
    const text = isLoaderAlone
      ? sources
          .splice(0)
          .map(setup => `${setup}\n`)
          .join('')
      : '';
    step.changes.push([{ cell: loader, start, end, text }]);
  }
  const configure = cells.findIndex(isConfigure);
  const [first = ''] = sources;
  const own = cells[configure]?.source;
  const merged = own !== undefined && first.startsWith('%%configure') && mergeConfigure(own, first);
  if (merged) {
    step.changes.push([{ cell: configure, start: 0, end: own.length, text: merged }]);
    sources.shift();
  }
  // A script has no cell to spare, and SQL alone cannot start a session.
  if (isScript || (language === 'sql' && !TARGETS[to].magics)) {
    const library = `Run it with the Maven package ${[...new Set(setups.flatMap(packagesFor))].join()}.`;
    const advice = [
      ...(sources.length > 0 && TARGETS[to].dialect === 'connector' ? [library] : []),
      ...keys.map(statement => `Run this first, so that SQL has the key: ${statement}`)
    ];
    step.notes.push(...advice.map(message => ({ kind: 'to-do', message }) as const));
    return { added: [], removed: isLoaderAlone && !isScript ? [loader] : [] };
  }
  if (keys.length > 0) {
    const magic = language === 'sql' ? [TARGETS[to].magics?.python] : [];
    sources.push([...magic, ...keys].join('\n'));
  }
  const firstCode = Math.max(
    0,
    cells.findIndex(cell => cell.language)
  );
  // %%configure must run before anything else.
  const before =
    configure === firstCode && (merged || TARGETS[to].isLocal) ? firstCode + 1 : firstCode;
  return {
    added: sources.map(setup => ({ before, source: setup })),
    removed: isLoaderAlone ? [loader] : []
  };
}
