import type { Options } from '../../core/catalogue/spec';
import type { Link } from '../links/savedlinks';

/** How the local Spark uses one API's connector. */
export interface ILocalConnector {
  /**
   * The Maven coordinates of each jar for a line of Spark, such as `4.1`, if there is a build that
   * works on it. What they depend on is not fetched.
   */
  jarsFor(spark: string): readonly string[] | undefined;
  /** A class of the connector. Where Spark has it already, no jar is fetched. */
  readonly probe: string;
  /** A jar of ours that extends the connector, and the settings that turn it on unless they are set. */
  readonly plugin?: { readonly jar: string; readonly settings: Options };
  /** Matches the text of a cell that needs the connector. */
  readonly mention: RegExp;
  /** The prefix of the session's settings that the connector reads from the SparkContext. */
  readonly contextPrefix?: string;
  /** The word by which cells name a linked service, such as its catalog's name. */
  handle(link: Link): string;
  /** The session's settings for a cell that holds that word. They bear on no other account. */
  ownSettings(link: Link): Options;
  /** What `connect` also sets, for hand-written cells that name no account. */
  defaultSettings(link: Link): Options;
  /** What `connect` returns, for a reader's or a writer's `options`. */
  options(link: Link): Options;
}
