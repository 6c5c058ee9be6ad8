import { Command, InvalidArgumentError, Option } from '@commander-js/extra-typings';

import { checkCells, fixRounds } from '../../core/checks/check';
import { GesturesError } from '../../core/common/errors';
import { countOf, didYouMean, listOf } from '../../core/common/text';
import { applyRounds, openDocument } from '../../core/notebooks/document';
import { RULE_IDS, type ICheckSettings } from '../../core/rules/finding';
import { DEFAULT_TARGET, TARGET_IDS } from '../../core/targets';
import { jsonOption } from '../common/options';
import { printNote, printResult, printable } from '../common/output';
import { chosenRuntime, runtimeOption } from '../common/runtime';
import { rewriteFile } from '../files/disk';
import {
  describePlace,
  documentsAt,
  placeIn,
  readDocument,
  type IDocumentFile
} from '../files/documents';

export function checkCommand() {
  return new Command('check')
    .description('check the Cosmos DB code of notebooks and scripts')
    .argument('<paths...>', '.ipynb, Synapse .json, .py, .scala and .sql files, or folders')
    .addOption(
      new Option(
        '--target <target>',
        `where the code runs (default: the notebook's own, or ${DEFAULT_TARGET})`
      ).choices(TARGET_IDS)
    )
    .addOption(runtimeOption())
    .option('--fix', 'apply the fixes that are certain, and report what is left')
    .option('--ignore <rules>', 'rules to turn off, between commas', addRules)
    .addOption(jsonOption())
    .action(async (paths, options) => {
      const findings = [];
      let hasFailed = false;
      for (const file of new Set(paths.flatMap(documentsAt))) {
        try {
          const content = await readDocument(file);
          const target = options.target ?? content.document.target ?? DEFAULT_TARGET;
          const own = target === content.document.target ? content.document.runtime : undefined;
          const settings = {
            target,
            runtime: chosenRuntime(target, options) ?? own,
            isTargetChosen: options.target && true,
            disabledRules: options.ignore
          };
          findings.push(
            ...report(file, options.fix ? fix(file, content, settings) : content, settings)
          );
        } catch (error) {
          if (!(error instanceof GesturesError)) {
            throw error;
          }
          printNote(`error: ${error.message}`);
          hasFailed = true;
        }
      }
      const lines = findings.map(
        finding =>
          `${describePlace(finding)}: ${finding.severity}: ${finding.message} [${finding.rule}]`
      );
      printResult(options, findings, () => printable(lines.join('\n')));
      if (!options.json && findings.length > 0) {
        printNote(summaryOf(findings));
      }
      process.exitCode = hasFailed || findings.some(({ severity }) => severity === 'error') ? 1 : 0;
    });
}

function addRules(list: string, earlier: string[] | undefined): string[] {
  const rules = list.split(',').map(rule => rule.trim());
  const unknown = rules.find(rule => !RULE_IDS.some(id => id === rule));
  if (unknown !== undefined) {
    throw new InvalidArgumentError(
      `There is no rule "${unknown}".${didYouMean(unknown, RULE_IDS)}`
    );
  }
  return [...(earlier ?? []), ...rules];
}

function report(file: string, content: IDocumentFile, settings: ICheckSettings) {
  return checkCells(content.document.cells, settings).map(finding => {
    const { rule, severity, message, cell, end, fix } = finding;
    const last = placeIn(file, content, { cell, start: end });
    const place = {
      ...placeIn(file, content, finding),
      endLine: last.line,
      endColumn: last.column
    };
    return { ...place, rule, severity, message, fix: fix?.title ?? null };
  });
}

/** Fix a file, and say what was wrong, because a fix can change what the code costs or does. */
function fix(file: string, content: IDocumentFile, settings: ICheckSettings): IDocumentFile {
  const text = applyRounds(content.text, content.kind, fixRounds(content.document.cells, settings));
  if (text === content.text) {
    return content;
  }
  rewriteFile(file, content.encode(text));
  for (const finding of report(file, content, settings).filter(({ fix }) => fix !== null)) {
    printNote(`${describePlace(finding)}: fixed: ${finding.message}`);
  }
  return { ...content, text, document: openDocument(text, content.kind) };
}

function summaryOf(findings: ReturnType<typeof report>): string {
  const counts = Object.entries(Object.groupBy(findings, ({ severity }) => severity)).map(
    ([severity, group]) => countOf(group.length, severity)
  );
  const fixable = findings.filter(({ fix }) => fix !== null).length;
  return `${listOf(counts, 'and')}.${fixable > 0 ? ` --fix can fix ${fixable}.` : ''}`;
}
