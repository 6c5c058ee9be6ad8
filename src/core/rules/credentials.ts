// Synapse's calls for secrets that other platforms lack, since those have no linked services.
import { findInCells } from '../cells/incode';
import { secretOn } from '../gestures/secretstores';
import { TARGETS } from '../targets';
import type { Rule } from './subject';

const LINKED_CALLS =
  'getConnectionStringOrCreds|getFullConnectionString|getPropertiesAll|[gp][eu]tSecretWithLS';

/** The last group is set for a call that Fabric has. A third argument names a linked service. */
const CREDENTIAL_CALL = new RegExp(
  String.raw`\bTokenLibrary\.\w+|\b(?:mssparkutils|notebookutils)\.credentials\.(?:(?:${LINKED_CALLS})\b|getSecret(?=\((?:[^(),]+,){2}\s*[^\s)])|(\w+))`,
  'g'
);

export const credentialRule: Rule = ({ cells, target }) => {
  const { dialect, label, utilities } = TARGETS[target];
  return (dialect === 'connector' ? findInCells(cells, CREDENTIAL_CALL) : [])
    .filter(
      ({ within, match }) => within === 'code' && !(match[1] && utilities === 'notebookutils')
    )
    .map(({ cell, start, end, match }) => {
      const call = secretOn({ target, link: { name: '' } }, 'python').code.replace(/[([].*/, '');
      const message = `${match[0]} does not exist on ${label}, which has no linked services. Store the secret, and read it with ${call}.`;
      return { cell, start, end, rule: 'unavailable-utility', severity: 'error', message };
    });
};
