// Replaces the old target's set-up cell with the new target's.
import { applyEdits, findNodeAtLocation, modify, parseTree, type ParseError } from 'jsonc-parser';

import type { IEdit } from '../cells/edits';
import { magicOf } from '../cells/magics';
import type { ISourceCell } from '../cells/model';
import { packagesFor } from '../gestures/libraries';
import { noSqlSetup } from '../nosql/setup';
import { TARGETS } from '../targets';
import { placeholderAccount, type Accounts, type IAccount } from './accounts';
import type { IConversion, IConversionRequest, IStep } from './conversion';

export const LOAD_EXTENSION = /^[ \t]*%(?:re)?load_ext[ \t]+cosmos_gestures[ \t]*(?:\r?\n|$)/m;

type CellChanges = Pick<IConversion, 'added' | 'removed'>;

function setupRequest({ link, isKnown }: IAccount, { to, language, runtime }: IConversionRequest) {
  const notebookLanguage = language === 'sql' ? undefined : language;
  return { target: to, language, notebookLanguage, link, runtime, withoutCatalog: !isKnown };
}

function setupSources(accounts: Accounts, request: IConversionRequest): string[] {
  const known = accounts.all.filter(account => account.isKnown);
  const setups = (known.length > 0 ? known : [placeholderAccount()]).flatMap(
    account => noSqlSetup(setupRequest(account, request)) ?? []
  );
  // Fabric takes one %%configure, and the longest has every package.
  const sources = setups.map(setup => setup.source);
  return TARGETS[request.to].setup === 'configure-magic'
    ? sources.toSorted((a, b) => b.length - a.length).slice(0, 1)
    : [...new Set(sources)];
}

/** Add the settings of one `%%configure` cell to another, which would otherwise undo them. */
function mergeConfigure(setup: string, source: string, cell: number): IEdit[] | undefined {
  const start = source.indexOf('{');
  const conf = parseTree(setup.slice(setup.indexOf('{')))?.children?.[0]?.children?.[1];
  let json = source.slice(start);
  const errors: ParseError[] = [];
  if (start < 0 || parseTree(json, errors)?.type !== 'object' || errors.length > 0) {
    return undefined;
  }
  for (const { children: [name, value] = [] } of conf?.children ?? []) {
    const path = ['conf', String(name?.value)];
    const root = parseTree(json);
    if (root && ![undefined, 'object'].includes(findNodeAtLocation(root, ['conf'])?.type)) {
      return undefined;
    }
    const earlier: unknown = root && findNodeAtLocation(root, path)?.value;
    const separator = path[1] === 'spark.jars.packages' ? ',' : '|';
    const merged = [earlier, value?.value].filter(part => typeof part === 'string').join(separator);
    const formattingOptions = json.includes('\n')
      ? { insertSpaces: true, tabSize: /^ +/m.exec(json)?.[0].length ?? 2 }
      : undefined;
    json = applyEdits(json, modify(json, path, merged, { formattingOptions }));
  }
  return [{ cell, start, end: source.length, text: json }];
}

export function convertSetup(
  cells: readonly ISourceCell[],
  accounts: Accounts,
  request: IConversionRequest,
  step: IStep
): CellChanges {
  const { to, language, isScript } = request;
  const sources = setupSources(accounts, request);
  const host = language === 'scala' ? 'scala' : 'python';
  const keys = accounts.all
    .filter(account => account.needsKeySetting)
    .map(account => accounts.keyStatement(account, host));
  const loader = cells.findIndex(cell => cell.language && LOAD_EXTENSION.test(cell.source));
  const source = cells[loader]?.source ?? '';
  const isLoaderAlone = loader >= 0 && source.replace(LOAD_EXTENSION, '').trim() === '';
  if (TARGETS[to].isLocal && loader >= 0) {
    return { added: [], removed: [] };
  }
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
  const configure = cells.findIndex(
    cell => cell.language && magicOf(cell.source)?.name === '%%configure'
  );
  const [first = ''] = sources;
  const merged =
    configure >= 0 &&
    first.startsWith('%%configure') &&
    mergeConfigure(first, cells[configure]?.source ?? '', configure);
  if (merged) {
    step.changes.push(merged);
    sources.shift();
  }
  // A script has no cell to spare, and SQL alone cannot start a session.
  if (isScript || (language === 'sql' && !TARGETS[to].magics)) {
    const library = `Run it with the Maven package ${packagesFor(setupRequest(accounts.all[0] ?? placeholderAccount(), request)).join()}.`;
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
