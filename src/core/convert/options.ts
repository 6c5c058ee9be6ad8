import { findOption } from '../catalogue';
import { LINK } from '../catalogue/account';
import { entryOf, known, rangeOf, type IEntry, type IReading, type ITable } from '../cells/model';
import { removeEntry } from '../cells/rewrite';
import { quoted } from '../common/text';
import { isNeedlessOn, translateOption } from '../options/dialects';
import { asCosmosUse, cosmosSettings, strayOptions, type ICosmosUse } from '../rules/cosmosuse';
import { applyTranslation } from '../rules/options';
import { realValue } from '../rules/placeholders';
import { TARGETS } from '../targets';
import type { Accounts } from './accounts';
import { otherLinkOf } from './connectors';
import type { IConversionRequest, IStep } from './conversion';
import { UseConverter, checkpointNotes } from './uses';

interface IGroup {
  readonly entries: readonly IEntry[];
  readonly table?: ITable;
}

function cosmosUses({ uses }: IReading): ICosmosUse[] {
  return uses.flatMap(use => asCosmosUse(use) ?? []);
}

/** Microsoft's connector is for the NoSQL API alone, though MongoDB has `cosmos.olap` too. */
export function convertibleUses(reading: IReading, request: IConversionRequest): ICosmosUse[] {
  const hasLinks = TARGETS[request.to].dialect !== 'connector';
  return cosmosUses(reading).filter(use => hasLinks || !otherLinkOf(use, request));
}

/** Rename, add and replace. Removing comes later, so that no two edits want the same comma. */
export function convertOptions(
  reading: IReading,
  request: IConversionRequest,
  accounts: Accounts,
  step: IStep
): void {
  const uses = convertibleUses(reading, request);
  uses.forEach(use => new UseConverter(use, request, step).convert());
  for (const use of reading.uses.filter(
    candidate => candidate.isFedByCosmos && !asCosmosUse(candidate)
  )) {
    const checkpoint = entryOf(use.entries, 'checkpointLocation');
    step.notes.push(...(checkpoint ? checkpointNotes(checkpoint, request) : []));
  }
  const groups: IGroup[] = [
    ...uses.filter(use => use.spelling !== 'retired'),
    ...strayOptions(reading),
    { entries: cosmosSettings(reading).map(({ entry }) => entry) }
  ];
  const done = new Set<IEntry>();
  for (const group of groups) {
    for (const entry of group.entries.filter(candidate => !done.has(candidate))) {
      done.add(entry);
      if (findOption(entry.name.text.value)?.name !== LINK) {
        translate(entry, group, request, step);
      } else if (TARGETS[request.to].dialect === 'connector') {
        step.changes.push(accounts.expand(entry, group, step) ?? []);
      } else {
        noteLink(entry, request, step);
      }
    }
  }
}

function translate(
  entry: IEntry,
  { entries }: IGroup,
  { to }: IConversionRequest,
  step: IStep
): void {
  const translation = translateOption(entry.name.text.value, known(entry.value), to);
  if (translation && !entryOf(entries, translation.name)) {
    step.changes.push(applyTranslation(entry, translation) ?? []);
  }
}

function noteLink(entry: IEntry, { from, to, links }: IConversionRequest, step: IStep): void {
  const name = realValue(entry);
  const isMissing = TARGETS[to].isLocal
    ? !links.some(link => link.name === name)
    : TARGETS[from].isLocal;
  const message = `Add the linked service ${quoted(name ?? '')} ${TARGETS[to].isLocal ? 'on this machine' : 'to the Synapse workspace'}.`;
  if (name !== undefined && isMissing && !step.notes.some(note => note.message === message)) {
    step.notes.push({ kind: 'to-do', message, place: rangeOf(entry.value) });
  }
}

/** Take out the options that the new target does without. */
export function removeNeedless(reading: IReading, request: IConversionRequest, step: IStep): void {
  for (const entry of new Set(convertibleUses(reading, request).flatMap(use => use.entries))) {
    const [name, value] = [entry.name.text.value, known(entry.value)];
    const change = isNeedlessOn(name, value, request.to) ? removeEntry(entry) : undefined;
    // The format says now what these two said.
    if (change && !/\.(readEnabled|mode)$/i.test(name)) {
      const option = value === undefined ? name : `${name} = ${quoted(value)}`;
      step.notes.push({
        kind: 'changed',
        message: `${option} is gone, because the new target has no such option.`,
        place: rangeOf(entry.name)
      });
    }
    step.changes.push(change ?? []);
  }
}
