import { findOption } from '../catalogue';
import { CONTAINER, ENDPOINT, LINK } from '../catalogue/account';
import type { IOptionContext } from '../catalogue/spec';
import { entryOf, type IEntry, type IReading, type ISourceCell } from '../cells/model';
import { TARGETS, type TargetId } from '../targets';
import { Connectors } from './connector';
import {
  asCosmosUse,
  cosmosSettings,
  entriesInForce,
  strayOptions,
  type ICosmosSetting,
  type ICosmosUse
} from './cosmosuse';
import type { ICheckSettings, IFinding } from './finding';

/** One written option, with every way in which it is used. */
export interface IOptionUse {
  readonly entry: IEntry;
  readonly contexts: IOptionContext[];
  readonly siblings: IEntry[];
  /** False in a map that nothing was seen to take, where a finding is a warning at most. */
  readonly isCertain: boolean;
}

/** What every rule is given. */
export interface ISubject extends ICheckSettings {
  readonly connectors: Connectors;
  readonly reading: IReading;
  readonly uses: readonly ICosmosUse[];
  readonly settings: readonly ICosmosSetting[];
  readonly options: readonly IOptionUse[];
}

export type Rule = (subject: ISubject & { readonly cells: readonly ISourceCell[] }) => IFinding[];

/** Whether a target runs only the Spark 3 form. The local runtime runs both. */
export function isSpark3Only(target: TargetId): boolean {
  return !TARGETS[target].isLocal && !TARGETS[target].isSpark2;
}

/** The contexts of a use, with the format that it will have once its own findings are fixed. */
export function contextsOf({ meant, operations }: ICosmosUse, target: TargetId): IOptionContext[] {
  const hasStore = meant === 'cosmos.olap' && TARGETS[target].dialect !== 'connector';
  return operations
    .map((operation): IOptionContext => {
      const live = operation === 'changes' ? 'cosmos.oltp.changeFeed' : 'cosmos.oltp';
      return { target, operation, format: hasStore && operation === 'read' ? meant : live };
    })
    .slice(0, hasStore ? 1 : undefined);
}

/** A context in which an option of unknown use is at home. */
function anyContext(entry: IEntry, target: TargetId): IOptionContext {
  const spec = findOption(entry.name.text.value);
  return {
    target,
    format: spec?.formats[0] ?? 'cosmos.oltp',
    operation: spec?.operations[0] ?? 'read'
  };
}

export function subjectOf(
  reading: IReading,
  settings: ICheckSettings,
  connectors: Connectors
): ISubject {
  const { target } = settings;
  const uses = reading.uses.flatMap(use => asCosmosUse(use) ?? []);
  const sessionSettings = cosmosSettings(reading);
  const options = new Map<IEntry, IOptionUse>();
  const note = (
    entry: IEntry,
    contexts: IOptionContext[],
    siblings: readonly IEntry[],
    isCertain = true
  ): void => {
    const option = options.get(entry) ?? { entry, contexts: [], siblings: [], isCertain };
    option.contexts.push(...contexts);
    option.siblings.push(...siblings);
    options.set(entry, option);
  };
  // The retired connector has names of its own, which its format's finding deals with.
  for (const use of uses.filter(({ spelling }) => spelling !== 'retired')) {
    entriesInForce(use).forEach(entry => note(entry, contextsOf(use, target), use.entries));
  }
  for (const { entry } of sessionSettings) {
    note(entry, [anyContext(entry, target)], []);
  }
  for (const { entries, isCertain } of strayOptions(reading)) {
    // A map that names no account and no container may well be a table of something else.
    if (isCertain || [LINK, ENDPOINT, CONTAINER].some(name => entryOf(entries, name))) {
      entries.forEach(entry => note(entry, [anyContext(entry, target)], entries, isCertain));
    }
  }
  return {
    ...settings,
    connectors,
    reading,
    uses,
    settings: sessionSettings,
    options: [...options.values()]
  };
}
