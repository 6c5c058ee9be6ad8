import type { IOptionIssue, IOptionSpec } from '../catalogue/spec';
import type { CellOptions, OptionValue } from '../code/syntax';
import type { Api } from '../contract/apinames';
import type { LinkSummary } from '../contract/routes';
import type { TargetId } from '../targets';

/** Where an option of a connector stands. */
export interface IConnectorUse {
  readonly target: TargetId;
  /** Whether it is a setting of the session, and not an option of one read or write. */
  readonly isSetting: boolean;
  /** Left out for a setting, a table, and a chain whose start is out of sight. */
  readonly direction?: 'read' | 'write';
}

export interface IConnectorIssue extends IOptionIssue {
  /** Whether taking the option out is the fix. */
  readonly isNeedless?: boolean;
}

/** What the form, the checks, completion and the reference page know of another API's connector. */
export interface IConnector {
  readonly api: Api;
  /** How a sentence names it. */
  readonly title: string;
  /** The current name first. */
  readonly formats: readonly string[];
  readonly formatHelp: string;
  /** How its session settings start, with the dot. */
  readonly prefix: string;
  /** Its catalogue. The rows' `formats` are empty, since those are the `cosmos.*` ones. */
  readonly groups: readonly { title: string; options: readonly IOptionSpec[] }[];
  /** What the save mode overwrite destroys, and what to do instead. */
  readonly overwriteWarning: string;
  /** What its cells read from a secret store, if that is not the account's key. */
  readonly secret?: string;
  /** Where SQL on this machine has a format of ours: its name, and the connector's word for a container. */
  readonly linked?: { readonly format: string; readonly container: string };
  /** The options by which a read or a write names its account and database. */
  linkOptions(link: LinkSummary, secret: OptionValue): CellOptions;
  /** The row for an option or a setting, however it is spelt. */
  find(name: string): IOptionSpec | undefined;
  /** What can be written in a place, under the names that it has there. */
  offered(use: IConnectorUse): IOptionSpec[];
  /** The gravest thing wrong with one option. Its value may be unknown. */
  check(name: string, value: string | undefined, use: IConnectorUse): IConnectorIssue | undefined;
}

/** The connectors of the APIs other than NoSQL. */
export class Connectors {
  constructor(readonly all: readonly IConnector[]) {}

  ofFormat(format: string | undefined): IConnector | undefined {
    return this.all.find(({ formats }) => formats.includes(format?.toLowerCase() ?? ''));
  }

  ofSetting(name: string): IConnector | undefined {
    return this.all.find(({ prefix }) => name.toLowerCase().startsWith(prefix));
  }
}
