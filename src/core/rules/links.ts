// Linked services and containers, where the caller knows which there are.
import { CONTAINER, LINK } from '../catalogue/account';
import { entryOf, rangeHere, rangeOfText, type IEntry } from '../cells/model';
import { replaceEverywhere, replaceHere } from '../cells/rewrite';
import { listOf, nearest, quoted } from '../common/text';
import { TARGETS, type TargetId } from '../targets';
import { type ICosmosUse } from './cosmosuse';
import { fixOf, type IFinding, type IKnownLink } from './finding';
import { OLAP_COST } from './formats';
import { realValue } from './placeholders';
import type { ISubject, Rule } from './subject';

const NAMES_LISTED = 8;

function unknownName(
  rule: string,
  entry: IEntry,
  lack: string,
  names: readonly string[],
  target: TargetId
): IFinding {
  const value = entry.value.text.value;
  const guess = nearest(value, names);
  const choices =
    names.length > 0 && names.length <= NAMES_LISTED
      ? ` There ${names.length > 1 ? 'are' : 'is'} ${listOf(names.map(quoted), 'and')}.`
      : '';
  const advice = guess === undefined ? choices : ` Did you mean ${quoted(guess)}?`;
  // Synapse has linked services of its own, which may differ from the ones here.
  const outcome = TARGETS[target].isLocal
    ? ', so this fails'
    : ' on this machine, though Synapse may have one';
  return {
    ...rangeOfText(entry.value),
    rule,
    severity: TARGETS[target].isLocal ? 'error' : 'hint',
    message: `${lack} ${quoted(value)}${outcome}.${advice}`,
    fix:
      guess === undefined
        ? undefined
        : fixOf(`Change to ${quoted(guess)}`, replaceEverywhere(entry.value, guess))
  };
}

function checkAddress(
  use: ICosmosUse,
  links: readonly IKnownLink[],
  { target, connectors }: ISubject
): IFinding | undefined {
  const [linkEntry, containerEntry] = [LINK, CONTAINER].map(name => {
    const entry = entryOf(use.entries, name);
    return entry && !use.doubtful.has(entry) && realValue(entry) ? entry : undefined;
  });
  if (!linkEntry) {
    return undefined;
  }
  const link = links.find(({ name }) => name === linkEntry.value.text.value);
  if (!link) {
    return unknownName(
      'unknown-link',
      linkEntry,
      'There is no linked service',
      links.map(({ name }) => name),
      target
    );
  }
  const connector = connectors.all.find(({ api }) => api === link.api);
  if (connector && use.meant !== 'cosmos.olap') {
    const message = `${use.meant} speaks only the NoSQL API, so it fails on ${quoted(link.name)}. Use ${connector.title}, the format ${connector.formats[0] ?? ''}.`;
    return { ...rangeHere(use.format), rule: 'link-of-another-api', severity: 'error', message };
  }
  const container = containerEntry?.value.text.value;
  if (!containerEntry || container === undefined || !link.containers) {
    return undefined;
  }
  if (!link.containers.includes(container)) {
    return unknownName(
      'unknown-container',
      containerEntry,
      `${quoted(link.name)} has no container`,
      link.containers,
      target
    );
  }
  const message = `${quoted(container)} has no analytical store, so cosmos.olap fails. Enable one in the Cosmos DB panel, or use cosmos.oltp. ${OLAP_COST}`;
  const fix = fixOf('Use cosmos.oltp (costs RU)', replaceHere(use.format, 'cosmos.oltp'));
  return use.meant === 'cosmos.olap' &&
    TARGETS[target].isLocal &&
    link.stores?.includes(container) === false
    ? { ...rangeHere(use.format), rule: 'no-analytical-store', severity: 'error', message, fix }
    : undefined;
}

export const linkRule: Rule = subject => {
  const { uses, links, target } = subject;
  return links && TARGETS[target].dialect !== 'connector'
    ? uses.flatMap(use => checkAddress(use, links, subject) ?? [])
    : [];
};
