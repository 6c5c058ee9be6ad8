// What is wrong with MongoDB code beyond a single option.
import { known, rangeHere, type IReadOrWrite } from '../cells/model';
import { addCall, replaceHere } from '../cells/rewrite';
import { quoted } from '../common/text';
import { connectorOptions, connectorUses } from '../rules/connectoruse';
import { fixOf, type IFinding } from '../rules/finding';
import { literalSecret } from '../rules/secrets';
import type { Rule } from '../rules/subject';
import { TARGETS, type TargetId } from '../targets';
import { FORMAT } from './api';
import { SINGLE_PARTITION, URI } from './catalogue';
import { OLD_FORMATS, mongoConnector, severityOfOldNames } from './connector';
import { COSMOS_HOST, PARTITIONER_ADVICE } from './values';

const HAS_PASSWORD = /^mongodb[^:]*:\/\/[^:@/]+:.+@/;

function checkFormat({ format }: IReadOrWrite, target: TargetId): IFinding | undefined {
  const name = known(format) ?? '';
  if (!format || OLD_FORMATS.includes(name.toLowerCase()) === TARGETS[target].isSpark2) {
    return undefined;
  }
  const [rule, right, message] = TARGETS[target].isSpark2
    ? [
        'format-of-another-target',
        'mongo',
        "belongs to the connector's version 10, which Spark 2 cannot load"
      ]
    : [
        'retired-format',
        FORMAT,
        "belongs to the connector's version 3, and version 10 does not have it"
      ];
  return {
    ...rangeHere(format),
    rule,
    severity: severityOfOldNames(target),
    message: `${quoted(name)} ${message}. Use ${right}, where some options have other names.`,
    fix: fixOf(`Use ${right}`, replaceHere(format, right))
  };
}

export const mongoRule: Rule = subject => {
  const { target, connectors } = subject;
  const all = connectorOptions(subject);
  const named = (name: string) =>
    all.filter(
      ({ connector, entry }) =>
        connector === mongoConnector && connector.find(entry.name.text.value)?.name === name
    );
  const [uris, partitioners] = [named(URI), named('partitioner')];

  const checkPartitioner = (use: IReadOrWrite): IFinding | undefined => {
    const reaching = (options: typeof uris) =>
      options.filter(option => option.use.isSetting || use.entries.includes(option.entry));
    const isCosmos = COSMOS_HOST.test(reaching(uris).at(0)?.entry.value.text.value ?? '');
    const isBatchRead = use.direction === 'read' && !use.isStream && !TARGETS[target].isSpark2;
    if (
      !use.format ||
      !isCosmos ||
      !isBatchRead ||
      !use.isComplete ||
      reaching(partitioners).length > 0
    ) {
      return undefined;
    }
    return {
      ...rangeHere(use.format),
      rule: 'missing-option',
      severity: 'warning',
      message: `This read names no partitioner, and the default one ${PARTITIONER_ADVICE}`,
      fix: fixOf('Read in one partition', addCall(use, 'option', 'partitioner', SINGLE_PARTITION))
    };
  };

  return [
    ...connectorUses(subject)
      .filter(use => connectors.ofFormat(known(use.format)) === mongoConnector)
      .flatMap(use => checkFormat(use, target) ?? checkPartitioner(use) ?? []),
    ...uris
      .filter(({ entry }) => HAS_PASSWORD.test(entry.value.text.value))
      .flatMap(({ entry }) => literalSecret(entry, 'mongodb', target) ?? [])
  ];
};
