// Linked services as the endpoint, database and secret that Microsoft's connector takes.
import { entryOf, rangeOf, sourceOf, type IEntry, type ITable } from '../cells/model';
import {
  addAfter,
  addImport,
  renameEntry,
  replaceCode,
  replaceHere,
  together,
  type Change
} from '../cells/rewrite';
import { HOLE } from '../cells/text';
import { slug } from '../code/names';
import { HostSyntax, type CellOptions } from '../code/syntax';
import { quoted } from '../common/text';
import { PLACEHOLDERS } from '../contract/links';
import type { LinkSummary } from '../contract/routes';
import { secretOn } from '../gestures/secretstores';
import { connectionFor } from '../nosql/connection';
import { realValue } from '../rules/placeholders';
import { TARGETS, type HostLanguage } from '../targets';
import type { IConversionRequest, INote, IStep } from './conversion';

const DATABASE = 'spark.cosmos.database';
const GATEWAY_MODE = 'spark.cosmos.useGatewayMode';

export interface IAccount {
  readonly link: LinkSummary;
  readonly isKnown: boolean;
  /** Whether SQL reads its key from a setting, which Python or Scala must make first. */
  needsKeySetting?: boolean;
}

export function placeholderAccount(name = 'account'): IAccount {
  return { link: { name, api: 'nosql', readOnly: false, ...PLACEHOLDERS }, isKnown: false };
}

function hasMode(entries: readonly IEntry[]): boolean {
  return [GATEWAY_MODE, 'spark.cosmos.connection.mode'].some(name => entryOf(entries, name));
}

function keySetting({ link }: IAccount): string {
  return `cosmos.${slug(link.name).toLowerCase()}.secret`;
}

/** The accounts of one conversion. */
export class Accounts {
  constructor(
    private readonly _request: IConversionRequest,
    private readonly _step: IStep
  ) {}

  get all(): IAccount[] {
    return [...this._accounts.values()];
  }

  /** The statement that hands an account's key to SQL. */
  keyStatement(account: IAccount, language: HostLanguage): string {
    const { code } = secretOn({ target: this._request.to, link: account.link }, language);
    return new HostSyntax(language).setting('spark.conf.set', keySetting(account), { code });
  }

  /** Put an account's options in the place of a linked service's. */
  expand(entry: IEntry, siblings: readonly IEntry[], table: ITable | undefined): Change {
    const { code } = entry;
    const address = together(renameEntry(entry, ''), replaceHere(entry.value, ''));
    // Nothing is noted about a change that cannot be made. The result's check lists it.
    if (code.language === 'json' || !address || !addAfter(entry, [['', '']])) {
      return undefined;
    }
    const account = this._accountFor(entry);
    const { link } = account;
    const language = code.language === 'scala' ? 'scala' : 'python';
    const connection = connectionFor(
      { target: this._request.to, language, link },
      new HostSyntax(language)
    );
    const [[name, endpoint] = ['', ''], ...rest] = connection.options;
    const signIn = rest.filter(([option]) => option !== GATEWAY_MODE || !hasMode(siblings));
    const database: CellOptions = entryOf(siblings, DATABASE) ? [] : [[DATABASE, link.database]];
    const inSql =
      code.language === 'sql' ? this._signInFromSql(account, signIn, entry, table) : undefined;
    connection.comments.forEach(advice =>
      this._note(entry, 'to-do', `For ${quoted(link.name)}: ${advice}`)
    );
    return together(
      renameEntry(entry, name),
      replaceHere(entry.value, endpoint),
      addAfter(entry, [...(inSql?.options ?? signIn), ...database]),
      inSql ? inSql.change : addImport(code, connection.imports[0])
    );
  }

  private _accountFor(entry: IEntry): IAccount {
    const name = realValue(entry);
    const link = this._request.links.find(candidate => candidate.name === name);
    const unknown = placeholderAccount(name);
    const account =
      this._accounts.get(unknown.link.name) ??
      (link ? { link: { ...unknown.link, ...link }, isKnown: true } : unknown);
    this._accounts.set(account.link.name, account);
    if (!link) {
      const which =
        name === undefined
          ? `The linked service ${sourceOf(entry.value)} is not known`
          : `There is no linked service ${quoted(name)} on this machine`;
      this._note(entry, 'to-do', `${which}. Fill in the placeholders <account> and <database>.`);
    } else if (/^https?:\/\/(localhost|127\.|\[::1\])/.test(link.endpoint)) {
      this._note(
        entry,
        'to-do',
        `${quoted(link.name)} leads to this machine, where a cluster cannot reach it.`
      );
    }
    return account;
  }

  /** SQL cannot call a secret store, but Spark fills in `${…}` before it runs a statement. */
  private _signInFromSql(
    account: IAccount,
    signIn: CellOptions,
    entry: IEntry,
    table: ITable | undefined
  ): { options: CellOptions; change: Change } {
    const plain = signIn.filter(([, value]) => typeof value === 'string');
    const key = signIn.find(option => !plain.includes(option));
    if (!key) {
      return { options: signIn, change: [] };
    }
    const name = quoted(table ? sourceOf(table.name) : '');
    // A temporary view has no database, and a name that is filled in later may have one.
    const mayHaveDatabase = name.includes('.') || name.includes(HOLE);
    const head = table?.isTemporary || mayHaveDatabase ? undefined : table?.head;
    if (!table?.isTemporary && !head) {
      this._note(
        entry,
        'to-do',
        `The table ${name} would keep a key in the metastore, so it has none. Put ${key[0]} in the cluster's Spark settings.`
      );
      return { options: plain, change: [] };
    }
    if (head) {
      this._note(
        entry,
        'changed',
        `${name} is a temporary view now, and lasts for one session. A table would keep the key in the metastore.`
      );
    }
    const { variable } = secretOn({ target: this._request.to, link: account.link }, 'python');
    const isFromEnvironment = TARGETS[this._request.to].secretStore === 'environment';
    account.needsKeySetting = !isFromEnvironment;
    const reference = isFromEnvironment ? `env:${variable ?? ''}` : keySetting(account);
    const create = 'CREATE OR REPLACE TEMPORARY VIEW';
    return {
      options: [...plain, [key[0], { code: `'\${${reference}}'` }]],
      change: head
        ? replaceCode(head, sourceOf(head).startsWith('c') ? create.toLowerCase() : create)
        : []
    };
  }

  private _note(entry: IEntry, kind: INote['kind'], message: string): void {
    if (!this._step.notes.some(note => note.message === message)) {
      this._step.notes.push({ kind, message, place: rangeOf(entry.value) });
    }
  }

  private readonly _accounts = new Map<string, IAccount>();
}
