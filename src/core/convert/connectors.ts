// Converts how the cells of Cassandra and MongoDB reach their account. Their options are mended by
// their connectors' own rules.
import { APIS, usesCosmosOltp } from '../apis';
import { API_CODE, connectors, generatorFor } from '../apis/sparkcode';
import { CONTAINER, LINK } from '../catalogue/account';
import { findInCells, type IMatch } from '../cells/incode';
import {
  entryOf,
  known,
  rangeOf,
  type IReadOrWrite,
  type IReading,
  type ISourceCell
} from '../cells/model';
import { addImport, renameEntry, replaceHere, setOption, together } from '../cells/rewrite';
import { cellText, lineAt } from '../cells/text';
import { HostSyntax } from '../code/syntax';
import { quoted } from '../common/text';
import type { LinkSummary } from '../contract/routes';
import { CONNECT_NOTE, localConnect } from '../gestures/connectorsetup';
import { secretOn } from '../gestures/secretstores';
import { asCosmosUse } from '../rules/cosmosuse';
import { realValue } from '../rules/placeholders';
import { TARGETS, isSynapse, type HostLanguage, type TargetId } from '../targets';
import { leadsToThisMachine, type Accounts } from './accounts';
import type { IConversionRequest, IStep } from './conversion';

const CONNECT =
  /\b(?:(cosmos_gestures)|cosmosgestures\.Links)\.connect\(\s*(["'])([^"'\\\n]+)\2\s*\)/g;
const IMPORT = /^import cosmos_gestures[ \t]*(?:\r?\n)*/gm;
const OTHER_USE = /\bcosmos_gestures\.(?!connect\()/;
/** A secret as generated cells read it on Synapse, from whichever vault. */
const VAULT_SECRET = /\bmssparkutils\.credentials\.getSecret\(\s*"[^"\n]*",\s*("[\w-]+")\s*\)/g;

interface IContext {
  readonly cells: readonly ISourceCell[];
  readonly request: IConversionRequest;
  readonly accounts: Accounts;
  readonly step: IStep;
}

export function otherLinks({ links }: IConversionRequest): LinkSummary[] {
  return links
    .filter(({ api }) => !usesCosmosOltp(api))
    .map(link => ({ readOnly: false, ...link }));
}

/** The option by which a read names a linked service of another API, and that linked service. */
export function otherLinkOf(use: IReadOrWrite, request: IConversionRequest) {
  const entry = entryOf(use.entries, LINK) ?? entryOf(use.entries, 'linkedService');
  const link = entry && otherLinks(request).find(({ name }) => name === realValue(entry));
  return link && { entry, link };
}

function take(
  link: LinkSummary,
  { cell, start }: IMatch,
  language: HostLanguage,
  context: IContext
): void {
  const { accounts, step, request } = context;
  accounts.take({ link });
  if (TARGETS[request.to].isLocal) {
    return;
  }
  const messages = [
    ...(link.isPlainServer && leadsToThisMachine(link)
      ? [`${quoted(link.name)} leads to this machine, where a cluster cannot reach it.`]
      : []),
    `For ${quoted(link.name)}: ${secretOn({ target: request.to, link }, language, API_CODE[link.api].connector?.secret).advice}`
  ].filter(message => !step.notes.some(note => note.message === message));
  step.notes.push(
    ...messages.map(message => ({ kind: 'to-do', message, place: { cell, start } }) as const)
  );
}

/** Replace a match with code that may read a secret. */
function replaceWith(
  found: IMatch,
  text: string,
  imports: string | undefined,
  { cells, step }: IContext
): void {
  const { cell, start, end } = found;
  const code = { ...cellText(cell, cells[cell]?.source ?? ''), language: 'python' } as const;
  step.changes.push([{ cell, start, end, text }, ...(addImport(code, imports) ?? [])]);
}

/** On this machine `connect` loads a connector, and gives a linked service's options. */
function convertConnectCalls(context: IContext): void {
  const { cells, request, step } = context;
  const calls = findInCells(cells, CONNECT).filter(({ within }) => within === 'code');
  const converted = calls.filter(found => {
    const { cell, start, end, match } = found;
    const link = otherLinks(request).find(({ name }) => name === match[3]);
    const connector = link && API_CODE[link.api].connector;
    if (!link || !connector) {
      const message = `Not converted: there is no linked service ${quoted(match[3] ?? '')} for Cassandra or MongoDB on this machine.`;
      step.notes.push({ kind: 'to-do', message, place: { cell, start } });
      return false;
    }
    const syntax = new HostSyntax(match[1] ? 'python' : 'scala');
    const source = cells[cell]?.source ?? '';
    const line = lineAt(source, start);
    take(link, found, syntax.language, context);
    if (line.start === start && source.slice(end, line.end).trim() === '') {
      // The new set-up cell does what this statement did.
      const note = `${syntax.comment(CONNECT_NOTE)}\n`;
      const from = source.endsWith(note, start) ? start - note.length : start;
      step.changes.push([
        { cell, start: from, end: Math.min(line.end + 1, source.length), text: '' }
      ]);
    } else {
      const { code, imports } = secretOn({ target: request.to, link }, syntax.language);
      const text = syntax.mapLiteral(connector.linkOptions(link, { code }));
      replaceWith(found, text, text.includes(code) ? imports : undefined, context);
    }
    return true;
  });
  const isStillUsed = cells.some(({ language, source }) => language && OTHER_USE.test(source));
  if (calls.length > 0 && converted.length === calls.length && !isStillUsed) {
    step.changes.push(
      ...findInCells(cells, IMPORT).map(({ cell, start, end }) => [{ cell, start, end, text: '' }])
    );
  }
}

/** The code that reads a linked service's secret on the new target, and the comment on it. */
function newSecret(link: LinkSummary, { match }: IMatch, syntax: HostSyntax, to: TargetId) {
  const { connector } = API_CODE[link.api];
  const secret = secretOn({ target: to, link }, syntax.language, connector?.secret);
  if (!TARGETS[to].isLocal) {
    // The user's vault is as good on a target that has vaults too.
    const inVault = match[0].replace('mssparkutils', TARGETS[to].utilities ?? '');
    return TARGETS[to].secretStore === 'key-vault' ? { ...secret, code: inVault } : secret;
  }
  const [option] = connector?.linkOptions(link, secret).find(([, value]) => value === secret) ?? [];
  const { code, imports } = localConnect(link.name, syntax);
  const lookup =
    syntax.language === 'python'
      ? `[${syntax.string(option ?? '')}]`
      : `(${syntax.string(option ?? '')})`;
  return option === undefined
    ? undefined
    : { code: code + lookup, imports: imports[0], advice: CONNECT_NOTE };
}

function convertSecrets(context: IContext): void {
  const { cells, request, step } = context;
  for (const found of findInCells(cells, VAULT_SECRET).filter(({ within }) => within === 'code')) {
    const syntax = new HostSyntax(found.language === 'scala' ? 'scala' : 'python');
    const oldSecret = (link: LinkSummary) =>
      secretOn({ target: request.from, link }, 'python', API_CODE[link.api].connector?.secret);
    const link = otherLinks(request).find(one =>
      oldSecret(one).code.endsWith(`${found.match[1] ?? ''})`)
    );
    const secret = link && newSecret(link, found, syntax, request.to);
    if (link && secret) {
      replaceWith(found, secret.code, secret.imports, context);
      take(link, found, syntax.language, context);
      const comment = syntax.comment(oldSecret(link).advice);
      const start = cells[found.cell]?.source.indexOf(comment) ?? -1;
      const edit = {
        cell: found.cell,
        start,
        end: start + comment.length,
        text: syntax.comment(secret.advice)
      };
      step.changes.push(start < 0 ? [] : [edit]);
    }
  }
}

/** A store of MongoDB's, or our own format for SQL, becomes a read through its connector. */
function convertLinkedRead(use: IReadOrWrite, { request, accounts, step }: IContext): void {
  const { entry, link } = otherLinkOf(use, request) ?? {};
  const connector = link && API_CODE[link.api].connector;
  const isStore = asCosmosUse(use)?.meant === 'cosmos.olap';
  const { to } = request;
  if (
    !link ||
    !entry ||
    !use.format ||
    !connector?.linked ||
    (isStore ? TARGETS[to].dialect !== 'connector' : known(use.format) !== connector.linked.format)
  ) {
    return;
  }
  const container = entryOf(use.entries, CONTAINER);
  const load = {
    gesture: 'load',
    target: to,
    language: 'python',
    link,
    container: { name: '' }
  } as const;
  const defaults = Object.entries(isStore ? generatorFor(load).defaultOptions(load) : {});
  const change = together(
    replaceHere(use.format, connector.formats[0] ?? ''),
    accounts.expand(entry, use, step),
    container ? renameEntry(container, connector.linked.container) : [],
    ...defaults.map(([name, value]) => setOption(use, name, value))
  );
  step.changes.push(change ?? []);
  if (change && isStore) {
    const message = `cosmos.olap became a live read through the ${APIS[link.api].label} connector, which costs RU. Its columns have no type suffixes: write price for price.float64.`;
    step.notes.push({ kind: 'to-do', message, place: rangeOf(use.format) });
  }
}

export function convertConnectors(reading: IReading, context: IContext): void {
  const { from, to } = context.request;
  if (isSynapse(TARGETS[from]) && !isSynapse(TARGETS[to])) {
    convertSecrets(context);
  }
  if (!TARGETS[to].isLocal) {
    convertConnectCalls(context);
    reading.uses.forEach(use => convertLinkedRead(use, context));
  }
}

/** The APIs whose connectors the cells use. */
export function apisIn({ uses, settings }: IReading): LinkSummary['api'][] {
  const used = [
    ...uses.map(use => connectors.ofFormat(known(use.format))),
    ...settings.map(({ entry }) => connectors.ofSetting(entry.name.text.value))
  ];
  return [...new Set(used.flatMap(connector => connector?.api ?? []))];
}
