import { describe, expect, it } from 'vitest';

import { CATALOGUE, findOption } from '../catalogue';
import { parsePatchColumns } from '../catalogue/patchcolumns';
import type { IOptionContext } from '../catalogue/spec';
import { validateOptions } from './validate';
import { checkValue } from './values';

const ADDRESS = { 'spark.synapse.linkedService': 'shop', 'spark.cosmos.container': 'orders' };
const READ: IOptionContext = { target: 'local', format: 'cosmos.oltp', operation: 'read' };
const WRITE: IOptionContext = { ...READ, operation: 'write' };
const CHANGES: IOptionContext = { ...READ, format: 'cosmos.oltp.changeFeed', operation: 'changes' };

/** `~` stands for `spark.cosmos.`. */
function issues(options: Record<string, string>, context = READ) {
  const named = Object.entries(options).map(([name, value]) => [
    name.replace('~', 'spark.cosmos.'),
    value
  ]);
  return validateOptions({ ...ADDRESS, ...Object.fromEntries(named) }, context);
}

describe('the catalogue', () => {
  it('has one row for each name', () => {
    expect(CATALOGUE.filter(spec => findOption(spec.name) !== spec)).toEqual([]);
  });

  it('has valid defaults and known replacements', () => {
    expect(CATALOGUE.filter(spec => spec.default && checkValue(spec, spec.default))).toEqual([]);
    expect(CATALOGUE.filter(spec => spec.replacedBy && !findOption(spec.replacedBy))).toEqual([]);
  });
});

describe('names', () => {
  it.each([
    ['~read.custmQuery', 'spark.cosmos.read.customQuery'],
    ['~customQuery', 'spark.cosmos.read.customQuery'],
    ['spark.cosmo.container', 'spark.cosmos.container'],
    ['spark.synapse.container', 'spark.cosmos.container'],
    ['container', 'spark.cosmos.container']
  ])('%s is a slip for %s', (name, meant) => {
    expect(issues({ [name]: 'x' })).toMatchObject([
      { rule: 'unknown-option', severity: 'error', fix: { name: meant } }
    ]);
  });

  it('refuses an unknown Cosmos DB option, and only warns of a foreign one', () => {
    expect(issues({ '~teleport': 'x' })).toMatchObject([{ severity: 'error' }]);
    expect(issues({ header: 'true' })).toMatchObject([{ severity: 'warning' }]);
    expect(issues({ checkpointLocation: '/c' }, WRITE)).toEqual([]);
  });

  it('warns once of another letter case', () => {
    expect(issues({ '~write.upsertenabled': 'true' }, WRITE)).toMatchObject([
      {
        rule: 'option-case',
        severity: 'warning',
        fix: { name: 'spark.cosmos.write.upsertEnabled' }
      }
    ]);
  });

  it('names the replacement of an option of another target', () => {
    expect(
      issues({ '~write.upsertEnabled': 'true' }, { ...WRITE, target: 'synapse' })
    ).toMatchObject([
      { severity: 'error', message: expect.stringContaining('Use spark.cosmos.write.strategy') }
    ]);
  });

  it.each(['ItemBulkUpdate', 'ItemPatch', 'ItemDelete'])('offers no upsert for %s', strategy => {
    const options = { '~write.strategy': strategy };
    expect(issues(options, WRITE)).toEqual([]);
    expect(issues(options, { ...WRITE, target: 'synapse2' })).toMatchObject([
      { severity: 'error', message: expect.stringMatching(/run this write on Spark 3\.$/) }
    ]);
  });
});

describe('values', () => {
  it.each(['2026-03-01T00:00:00+00:00', '2026-03-01T00:00:00.5-05:30'])('can start at %s', time => {
    expect(issues({ '~changeFeed.startFrom': time }, CHANGES)).toEqual([]);
  });

  it.each([
    ['local', 'warning'],
    ['synapse2', 'error']
  ] as const)('gateway is fixed as Gateway, and on %s is a %s', (target, severity) => {
    expect(issues({ '~connection.mode': 'gateway' }, { ...WRITE, target })).toMatchObject([
      { rule: 'value-case', severity, fix: { value: 'Gateway' } }
    ]);
  });

  it.each([
    ['~write.strategy', 'ItemOverwite', 'ItemOverwrite', WRITE],
    ['~write.strategy', 'append', 'ItemAppend', WRITE],
    ['~write.patch.columnConfigs', 'col(note).op(sett)', 'col(note).op(set)', WRITE],
    ['~changeFeed.startFrom', '2026-03-01T00:00:00', '2026-03-01T00:00:00Z', CHANGES],
    ['~preferredRegions', 'West US;East US', 'West US,East US', READ]
  ])('%s = %s is fixed as %s', (name, value, fixed, context) => {
    expect(issues({ [name]: value }, context)).toMatchObject([
      { severity: 'error', fix: { value: fixed } }
    ]);
  });

  it.each([
    ['~read.maxItemCount', '0', 'at least 1, not "0"'],
    ['~read.maxItemCount', '1.5', 'a whole number'],
    ['~read.maxItemCount', '99999999999', 'at most 2147483647'],
    ['~read.inferSchema.enabled', 'yes', 'true or false, not "yes"'],
    ['~read.customQuery', 'DELETE c', 'SELECT'],
    ['~changeFeed.startFrom', '2026-02-30T00:00:00Z', 'UTC time'],
    ['~changeFeed.startFrom', '2026-03-01T00:00:00+25:00', 'UTC time'],
    ['~throughputControl.targetThroughputThreshold', '0', 'above 0 and at most 1']
  ])('%s = %s says what is allowed', (name, value, text) => {
    expect(issues({ [name]: value })).toMatchObject([
      { severity: 'error', message: expect.stringContaining(text) }
    ]);
  });

  it('accepts choices in any letter case where the connector does', () => {
    expect(issues({ '~write.strategy': 'itemappend', '~useGatewayMode': 'True' }, WRITE)).toEqual(
      []
    );
  });

  it('never repeats a connection string given as the endpoint', () => {
    const [issue] = issues({ '~accountEndpoint': 'https://a/;AccountKey=s3cret' });
    expect(issue?.severity).toBe('error');
    expect(issue?.message).not.toContain('s3cret');
  });

  it('reads patch rules, and gives the range of a wrong operation', () => {
    expect(parsePatchColumns('[col(a b).op(SET), col(z).path(/x/z).op(add).rawJson]')).toEqual([
      { column: 'a b', operation: 'set', rawJson: false },
      { column: 'z', path: '/x/z', operation: 'add', rawJson: true }
    ]);
    expect(parsePatchColumns('col(note).op(sett)')).toMatchObject({ start: 13, end: 17 });
  });
});

describe('on the local runtime', () => {
  it('warns of what has no effect', () => {
    expect(issues({ '~write.strategy': 'ItemAppend' })).toMatchObject([
      { rule: 'option-without-effect' }
    ]);
    expect(issues({ '~read.partitioning.strategy': 'Aggressive' })).toMatchObject([
      { severity: 'warning' }
    ]);
  });

  it('refuses what would change the result, but not on a cluster', () => {
    const options = { '~write.bulk.transactional': 'true' };
    expect(issues(options, WRITE)).toMatchObject([
      { rule: 'unsupported-locally', severity: 'error' }
    ]);
    expect(issues(options, { ...WRITE, target: 'synapse' })).toEqual([]);
  });
});

describe('combinations', () => {
  it('need an account, a container and a way to sign in', () => {
    expect(validateOptions({}, READ)[0]?.message).toMatch(/linkedService.*container/);
    const options = {
      'spark.cosmos.accountEndpoint': 'https://a/',
      'spark.cosmos.database': 'd',
      'spark.cosmos.container': 'c'
    };
    expect(validateOptions(options, READ)[0]?.message).toContain('needs spark.cosmos.accountKey');
  });

  it('list what throughput control lacks', () => {
    const [issue] = issues(
      { '~throughputControl.enabled': 'true' },
      { ...READ, target: 'synapse' }
    );
    expect(issue?.message).toMatch(/\.name.*targetThroughput.*globalControl\.database/);
  });

  it.each([
    ['ItemPatch', '~write.patch.columnConfigs', 'col(n).op(set), col(n).path(/m).op(set)'],
    ['ItemBulkUpdate', '~write.bulkUpdate.columnConfigs', 'col(n).path(/a), col(n).path(/b)']
  ])('allow %s one rule for a column, except on this machine', (strategy, option, rules) => {
    const options = { '~write.strategy': strategy, [option]: rules };
    expect(issues(options, WRITE)).toMatchObject([{ severity: 'warning' }]);
    expect(issues(options, { ...WRITE, target: 'synapse' })).toMatchObject([
      { rule: 'conflicting-options', severity: 'error' }
    ]);
    expect(issues({ ...options, [option]: rules.replace('(n)', '(m)') }, WRITE)).toEqual([]);
  });

  it('start all versions from now', () => {
    const mode = { '~changeFeed.mode': 'AllVersionsAndDeletes' };
    expect(issues(mode, CHANGES)).toMatchObject([{ severity: 'error', fix: { value: 'Now' } }]);
    expect(issues({ ...mode, '~changeFeed.startFrom': 'now' }, CHANGES)).toEqual([]);
  });

  it.each([
    ['SELECT c.k, COUNT(1) FROM c GROUP BY c.k', 1],
    ['select value sum(c.n) from c', 1],
    ['SELECT * FROM c WHERE c.note = "GROUP BY"', 0],
    ['SELECT c.id, (SELECT VALUE COUNT(1) FROM t IN c.tags) AS n FROM c', 0]
  ])('warn of a query that runs per partition: %s', (query, count) => {
    expect(issues({ '~read.customQuery': query })).toHaveLength(count);
  });
});
