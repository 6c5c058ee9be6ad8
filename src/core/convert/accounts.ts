// Linked services as the endpoint, database and secret that a cluster's connector takes.
import { usesCosmosOltp } from '../apis';
import { API_CODE } from '../apis/sparkcode';
import { DATABASE, ENDPOINT, LINK } from '../catalogue/account';
import {
  entryOf,
  rangeOf,
  sourceOf,
  type IEntry,
  type IReadOrWrite,
  type ITable
} from '../cells/model';
import {
  addAfter,
  addImport,
  renameEntry,
  replaceHere,
  together,
  type Change
} from '../cells/rewrite';
import { slug } from '../code/names';
import { HostSyntax, type CellOptions } from '../code/syntax';
import { listOf, quoted } from '../common/text';
import { PLACEHOLDERS } from '../contract/links';
import type { LinkSummary } from '../contract/routes';
import { secretOn } from '../gestures/secretstores';
import { connectionFor } from '../nosql/connection';
import { realValue } from '../rules/placeholders';
import { asTemporaryView } from '../rules/tables';
import { TARGETS, type HostLanguage } from '../targets';
import type { IConversionRequest, INote, IStep } from './conversion';

const GATEWAY_MODE = 'spark.cosmos.useGatewayMode';
const LOOPBACK = /^[a-z+]+:\/\/(localhost|127\.|\[::1\])/;
const PLACEHOLDER = /<[a-z-]+>/g;

export interface IAccount {
  readonly link: LinkSummary;
  /** Why it has placeholders, if it has. */
  readonly unknown?: string;
  /** Whether SQL reads its key from a system property, which Python or Scala must set first. */
  needsKeyProperty?: boolean;
}

export function placeholderAccount(name = 'account', unknown = ''): IAccount {
  return { link: { name, api: 'nosql', readOnly: false, ...PLACEHOLDERS }, unknown };
}

export function leadsToThisMachine({ endpoint }: Pick<LinkSummary, 'endpoint'>): boolean {
  return LOOPBACK.test(endpoint);
}

function hasMode(entries: readonly IEntry[]): boolean {
  return [GATEWAY_MODE, 'spark.cosmos.connection.mode'].some(name => entryOf(entries, name));
}

function keyProperty({ link }: IAccount): string {
  return `cosmos.${slug(link.name).toLowerCase()}.secret`;
}

/** The accounts of one conversion. */
export class Accounts {
  constructor(private readonly _request: IConversionRequest) {}

  get all(): IAccount[] {
    return [...this._accounts.values()];
  }

  /**
   * The statement that hands an account's key to SQL, as a system property. Spark would fill in a
   * secret setting as "(redacted)".
   */
  keyStatement(account: IAccount, language: HostLanguage): string {
    const { code } = secretOn({ target: this._request.to, link: account.link }, language);
    const name = new HostSyntax(language).string(keyProperty(account));
    // The call returns the earlier value, which a notebook would show.
    return language === 'python'
      ? `_ = spark._jvm.java.lang.System.setProperty(${name}, ${code})`
      : `sys.props(${name}) = ${code}`;
  }

  /** The account that a read names, by a linked service or by its endpoint. */
  peek({ entries }: Pick<IReadOrWrite, 'entries'>): IAccount {
    const entry = entryOf(entries, LINK);
    const account = entry
      ? this._lookUp(entry)
      : placeholderAccount(undefined, 'Its account is not known');
    const [endpoint = account.link.endpoint, database = account.link.database] = [
      ENDPOINT,
      DATABASE
    ].map(name => {
      const own = entryOf(entries, name);
      return own && realValue(own);
    });
    return { ...account, link: { ...account.link, endpoint, database } };
  }

  /** The same, for a read that the set-up cell must provide for. */
  forUse(use: Pick<IReadOrWrite, 'entries'>): IAccount {
    const account = this.peek(use);
    this.take(account);
    return account;
  }

  /** Count an account among those that the new cells use. */
  take(account: IAccount): IAccount {
    const taken = this._accounts.get(account.link.name) ?? account;
    this._accounts.set(account.link.name, taken);
    return taken;
  }

  /** Say what there is to do about a read's account, given the code that was written for it. */
  advise(use: Pick<IReadOrWrite, 'entries'>, written: string, step: IStep): void {
    const entry = entryOf(use.entries, LINK) ?? use.entries[0];
    if (entry) {
      this._advise(entry, this.peek(use), written, step);
    }
  }

  /** Put an account's options in the place of a linked service's. */
  expand(
    entry: IEntry,
    { entries, table }: Pick<IReadOrWrite, 'entries' | 'table'>,
    step: IStep
  ): Change {
    const { code } = entry;
    const address = together(renameEntry(entry, ''), replaceHere(entry.value, ''));
    // Nothing is noted about a change that cannot be made. The result's check lists it.
    if (code.language === 'json' || !address || !addAfter(entry, [['', '']])) {
      return undefined;
    }
    const account = this.take(this._lookUp(entry));
    const language = code.language === 'scala' ? 'scala' : 'python';
    const connection = this._connection(account.link, language);
    const wanted = connection.options.filter(
      ([option], at) =>
        at === 0 || (option === GATEWAY_MODE ? !hasMode(entries) : !entryOf(entries, option))
    );
    const inSql =
      code.language === 'sql'
        ? this._signInFromSql(account, wanted, entry, table, step)
        : undefined;
    const [first, ...rest] = inSql?.options ?? wanted;
    const keyCode = account.needsKeyProperty ? this.keyStatement(account, language) : '';
    this._advise(entry, account, JSON.stringify([first, rest, keyCode]), step);
    return (
      first &&
      together(
        renameEntry(entry, first[0]),
        replaceHere(entry.value, first[1]),
        addAfter(entry, rest),
        inSql ? inSql.change : addImport(code, connection.imports[0])
      )
    );
  }

  private _connection(link: LinkSummary, language: HostLanguage) {
    const target = this._request.to;
    const { connector } = API_CODE[link.api];
    if (connector) {
      const { code, imports, advice } = secretOn({ target, link }, language, connector.secret);
      return {
        options: connector.linkOptions(link, { code }),
        imports: [imports],
        advice: [advice]
      };
    }
    const connection = connectionFor({ target, language, link }, new HostSyntax(language));
    const options: CellOptions = [...connection.options, [DATABASE, link.database]];
    return { ...connection, options };
  }

  private _lookUp(entry: IEntry): IAccount {
    const name = realValue(entry);
    const link = this._request.links.find(candidate => candidate.name === name);
    if (!link) {
      return placeholderAccount(
        name,
        name === undefined
          ? `The linked service ${sourceOf(entry.value)} is not known`
          : `There is no linked service ${quoted(name)} on this machine`
      );
    }
    const summary = { readOnly: false, ...link };
    return usesCosmosOltp(link.api) && leadsToThisMachine(link)
      ? {
          link: { ...summary, endpoint: PLACEHOLDERS.endpoint },
          unknown: `${quoted(link.name)} leads to this machine, where a cluster cannot reach it`
        }
      : { link: summary };
  }

  /** A note names only the placeholders that were written. */
  private _advise(entry: IEntry, { link, unknown }: IAccount, written: string, step: IStep): void {
    const blanks = [...new Set(written.match(PLACEHOLDER))];
    const advice = this._connection(link, 'python').advice.filter(text =>
      (text.match(PLACEHOLDER) ?? []).every(blank => blanks.includes(blank))
    );
    advice.forEach(text => this._note(step, entry, 'to-do', `For ${quoted(link.name)}: ${text}`));
    const rest = blanks.filter(blank => !advice.some(text => text.includes(blank)));
    if (rest.length > 0) {
      const reason = unknown ?? `${quoted(link.name)} does not tell all that a cluster needs`;
      this._note(step, entry, 'to-do', `${reason}. Fill in ${listOf(rest, 'and')}.`);
    }
  }

  /** SQL cannot call a secret store, but Spark fills in `${…}` before it runs a statement. */
  private _signInFromSql(
    account: IAccount,
    options: CellOptions,
    entry: IEntry,
    table: ITable | undefined,
    step: IStep
  ): { options: CellOptions; change: Change } {
    const key = options.find(([, value]) => typeof value !== 'string');
    if (!key) {
      return { options, change: [] };
    }
    const name = quoted(table ? sourceOf(table.name) : '');
    const change = table?.isTemporary ? [] : table && asTemporaryView(table);
    if (!change) {
      const message = `The table ${name} would keep a key in the metastore, so it has none. Put ${key[0]} in the cluster's Spark settings.`;
      this._note(step, entry, 'to-do', message);
      return { options: options.filter(option => option !== key), change: [] };
    }
    if (change.length > 0) {
      const message = `${name} is a temporary view now, and lasts for one session. A table would keep the key in the metastore.`;
      this._note(step, entry, 'changed', message);
    }
    const { variable } = secretOn({ target: this._request.to, link: account.link }, 'python');
    const isFromEnvironment = TARGETS[this._request.to].secretStore === 'environment';
    account.needsKeyProperty = !isFromEnvironment;
    const code = `'\${${isFromEnvironment ? `env:${variable ?? ''}` : `system:${keyProperty(account)}`}}'`;
    return {
      options: options.map(option => (option === key ? [key[0], { code }] : option)),
      change
    };
  }

  private _note(step: IStep, entry: IEntry, kind: INote['kind'], message: string): void {
    if (!this._said.has(message)) {
      this._said.add(message);
      step.notes.push({ kind, message, place: rangeOf(entry.value) });
    }
  }

  private readonly _said = new Set<string>();
  private readonly _accounts = new Map<string, IAccount>();
}
