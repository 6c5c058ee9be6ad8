import { mentionsCosmos } from '../apis';
import { API_CODE, connectors } from '../apis/sparkcode';
import { compatibleEdits, editCells, type IEdit } from '../cells/edits';
import type { IReadOrWrite, ISourceCell } from '../cells/model';
import { CellReader } from '../cells/reader';
import { withEllipses } from '../cells/text';
import { withoutSecrets } from '../common/secrets';
import { allVersionsRule } from '../rules/allversions';
import { buildRule } from '../rules/builds';
import {
  checkpointPlaceRule,
  missingCheckpointRule,
  sharedCheckpointRule
} from '../rules/checkpoints';
import { combinationRule } from '../rules/combinations';
import { connectorOptionRule, connectorOverwriteRule } from '../rules/connectors';
import type { ICosmosUse } from '../rules/cosmosuse';
import { credentialRule } from '../rules/credentials';
import type { ICheckSettings, IFinding } from '../rules/finding';
import { formatRule, schemaRule } from '../rules/formats';
import { linkRule } from '../rules/links';
import { insertOverwriteRule, modeRule } from '../rules/modes';
import { lateSettingRule, optionRule } from '../rules/options';
import { placeholderRule } from '../rules/placeholders';
import { secretRule } from '../rules/secrets';
import { subjectOf, type Rule } from '../rules/subject';
import { systemColumnRule } from '../rules/systemcolumns';
import { tableRule } from '../rules/tables';
import { unavailableRule } from '../rules/unavailable';
import { withoutSuppressed } from './suppress';

/** Where two fixes touch the same code, the earlier rule's goes first. */
const RULES: readonly Rule[] = [
  formatRule,
  schemaRule,
  modeRule,
  insertOverwriteRule,
  optionRule,
  combinationRule,
  allVersionsRule,
  tableRule,
  systemColumnRule,
  missingCheckpointRule,
  sharedCheckpointRule,
  checkpointPlaceRule,
  buildRule,
  credentialRule,
  lateSettingRule,
  secretRule,
  placeholderRule,
  linkRule,
  ...Object.values(API_CODE).flatMap(({ rules }) => rules),
  connectorOptionRule,
  connectorOverwriteRule,
  unavailableRule(mentionsCosmos)
];

/**
 * The rules that judge a use by itself, given no more than the names of the session's settings.
 * Only these may look at the subject's `options`. The others run at every edit, and must be cheap.
 */
const LOCAL_RULES: readonly Rule[] = [
  formatRule,
  schemaRule,
  modeRule,
  optionRule,
  combinationRule,
  allVersionsRule,
  tableRule,
  secretRule,
  placeholderRule,
  linkRule,
  connectorOptionRule,
  connectorOverwriteRule
];

const MAX_FIX_ROUNDS = 20;

function findAll(
  cells: readonly ISourceCell[],
  settings: ICheckSettings,
  reader: CellReader
): IFinding[] {
  const subject = { ...subjectOf(reader.read(cells), settings, connectors), cells };
  return reportable(
    RULES.flatMap(rule => rule(subject)),
    cells,
    settings
  );
}

function reportable(
  findings: readonly IFinding[],
  cells: readonly ISourceCell[],
  settings: ICheckSettings
): IFinding[] {
  // A map that several uses take would give the same finding for each.
  const distinct = new Map(
    findings
      .filter(({ rule }) => !settings.disabledRules?.includes(rule))
      .map(finding => [[finding.cell, finding.start, finding.message].join(), finding])
  );
  return withoutSuppressed([...distinct.values()], cells);
}

function presented(findings: readonly IFinding[]): IFinding[] {
  return findings
    .map(finding => ({ ...finding, message: withEllipses(withoutSecrets(finding.message)) }))
    .sort((a, b) => a.cell - b.cell || a.start - b.start);
}

/** Everything wrong with a notebook's Cosmos DB code, in the order of its text. It never throws. */
export function checkCells(
  cells: readonly ISourceCell[],
  settings: ICheckSettings,
  reader = new CellReader(mentionsCosmos)
): IFinding[] {
  return presented(findAll(cells, settings, reader));
}

/** Some of a notebook's uses, with what each local rule that finds anything finds in them. */
interface IPart {
  readonly uses: readonly ICosmosUse[];
  readonly findings: readonly (readonly [Rule, IFinding[]])[];
}

function partOf(subject: Parameters<Rule>[0]): IPart {
  const findings = LOCAL_RULES.map(rule => [rule, rule(subject)] as const);
  return { uses: subject.uses, findings: findings.filter(([, found]) => found.length > 0) };
}

/** Finds what `checkCells` does in a notebook that is being edited, and keeps what still holds. */
export class Rechecker {
  readonly reader = new CellReader(mentionsCosmos);

  check(cells: readonly ISourceCell[], settings: ICheckSettings): IFinding[] {
    const reading = this.reader.read(cells);
    const { closedUses, openUses } = this.reader;
    const rest = subjectOf({ ...reading, uses: openUses }, settings, connectors);
    const session = rest.settings.map(({ entry, isForCatalog }) => [
      entry.name.text.value,
      isForCatalog
    ]);
    const context = JSON.stringify([settings, session, reading.hasUnseenSettings]);
    if (context !== this._context) {
      [this._context, this._parts] = [context, new WeakMap()];
    }
    const parts = closedUses.map(uses => {
      let part = this._parts.get(uses);
      if (!part) {
        const own = { ...reading, uses: [...uses], overwrites: [], settings: [], maps: [] };
        part = partOf({
          ...subjectOf(own, settings, connectors),
          settings: rest.settings,
          cells: []
        });
        this._parts.set(uses, part);
      }
      return part;
    });
    parts.push(partOf({ ...rest, cells }));

    const uses: ICosmosUse[] = [];
    parts.forEach(part => part.uses.forEach(use => uses.push(use)));
    const local = parts.filter(part => part.findings.length > 0).flatMap(part => part.findings);
    const findings = RULES.flatMap(rule =>
      LOCAL_RULES.includes(rule)
        ? local.flatMap(([finder, found]) => (finder === rule ? found : []))
        : rule({ ...rest, reading, uses, cells })
    );
    return presented(reportable(findings, cells, settings));
  }

  private _context = '';
  private _parts = new WeakMap<readonly IReadOrWrite[], IPart>();
}

/**
 * The edits that fix all that can be fixed, in rounds: each applies to the result of the one before,
 * because a fix can uncover another finding. Fixing the result again gives no edits.
 */
export function fixRounds(original: readonly ISourceCell[], settings: ICheckSettings): IEdit[][] {
  const reader = new CellReader(mentionsCosmos);
  const rounds: IEdit[][] = [];
  for (let cells = original; rounds.length < MAX_FIX_ROUNDS;) {
    const edits = compatibleEdits(
      findAll(cells, settings, reader).map(({ fix }) => fix?.edits ?? [])
    );
    if (edits.length === 0) {
      return rounds;
    }
    rounds.push(edits);
    cells = editCells(cells, edits);
  }
  // The fixes do not take, as can happen in broken code, which is then best left alone.
  return [];
}
