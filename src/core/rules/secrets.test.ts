import { expect, it } from 'vitest';

import { DIRECT, LINKED, fixed, found } from '../testing/cells';

const KEY = `${'k3Y/+'.repeat(17)}w==`;
const cell = `spark.read.format("cosmos.oltp")${DIRECT.replace('key)', `"${KEY}")`)}.load()`;

it.each([
  ['spark', 'os.environ["COSMOS_SHOP_KEY"]'],
  ['local', 'os.environ["COSMOS_SHOP_KEY"]'],
  ['databricks', 'dbutils.secrets.get("cosmos", "shop-key")'],
  ['fabric', 'notebookutils.credentials.getSecret('],
  ['synapse', 'mssparkutils.credentials.getSecret(']
] as const)('reads a key from the secret store of %s', (target, reader) => {
  const findings = found(cell, target);
  expect(findings).toMatchObject([{ rule: 'literal-secret', severity: 'warning', text: KEY }]);
  expect(findings[0]!.message).not.toContain(KEY.slice(0, 5));
  expect(fixed(cell, target)).toContain(`"~accountKey", ${reader}`);
});

it('takes a key out of the variable that holds it, with the import below what must come first', () => {
  const head = '#!/usr/bin/env python\n"""A job."""\nfrom __future__ import annotations\n\n';
  const use = `spark.read.format("cosmos.oltp")${DIRECT}.load()`;
  expect(fixed([`${head}key = "${KEY}"`, use], 'spark')).toBe(
    `${head}import os\nkey = os.environ["COSMOS_SHOP_KEY"]\n${use}`
  );
});

it('repeats no key that was pasted into another option', () => {
  const options = `.option("~write.strategy", "${KEY}").option("~useGatewayMode", "AccountKey=short;")`;
  const messages = found(`df.write.format("cosmos.oltp")${LINKED}${options}`, 'synapse').map(
    ({ message }) => message
  );
  expect(messages).toHaveLength(2);
  expect(messages.join()).not.toMatch(/k3Y|short/);
});
