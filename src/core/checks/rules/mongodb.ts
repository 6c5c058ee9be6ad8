// What is wrong with MongoDB code beyond a single option.
import { known, rangeHere, type IUse } from '../../cells/model';
import { addCall, replaceHere } from '../../cells/rewrite';
import { connectorOfFormat } from '../../connectors';
import { SINGLE_PARTITION, URI } from '../../mongodb/catalogue';
import {
  FORMAT,
  OLD_FORMATS,
  isOldOn,
  mongoConnector,
  severityOfOldNames
} from '../../mongodb/connector';
import { COSMOS_HOST, PARTITIONER_ADVICE } from '../../mongodb/values';
import type { TargetId } from '../../targets';
import { quoted } from '../../text';
import { connectorOptions, connectorUses } from '../connectoruse';
import { fixOf, type IFinding } from '../finding';
import type { Rule } from '../subject';
import { literalSecret } from './secrets';

const HAS_PASSWORD = /^mongodb[^:]*:\/\/[^:@/]+:.+@/;

function checkFormat({ format }: IUse, target: TargetId): IFinding | undefined {
  const name = known(format) ?? '';
  if (!format || OLD_FORMATS.includes(name.toLowerCase()) === isOldOn(target)) {
    return undefined;
  }
  const [rule, right, message] = isOldOn(target)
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

export const mongoRule: Rule = ({ reading, target }) => {
  const all = connectorOptions(reading, target);
  const named = (name: string) =>
    all.filter(
      ({ connector, entry }) =>
        connector === mongoConnector && connector.find(entry.name.text.value)?.name === name
    );
  const [uris, partitioners] = [named(URI), named('partitioner')];

  const checkPartitioner = (use: IUse): IFinding | undefined => {
    const reaching = (options: typeof uris) =>
      options.filter(option => option.use.isSetting || use.entries.includes(option.entry));
    const isCosmos = COSMOS_HOST.test(reaching(uris).at(0)?.entry.value.text.value ?? '');
    const isBatchRead = use.direction === 'read' && !use.isStream && !isOldOn(target);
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
    ...connectorUses(reading)
      .filter(use => connectorOfFormat(known(use.format)) === mongoConnector)
      .flatMap(use => checkFormat(use, target) ?? checkPartitioner(use) ?? []),
    ...uris
      .filter(({ entry }) => HAS_PASSWORD.test(entry.value.text.value))
      .flatMap(({ entry }) => literalSecret(entry, 'mongodb', target) ?? [])
  ];
};
