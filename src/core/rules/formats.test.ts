import { describe, expect, it } from 'vitest';

import { DIRECT, LINKED, fixed, found } from '../testing/cells';

describe('formats', () => {
  it.each(['spark', 'databricks', 'fabric'] as const)('cosmos.olap is not on %s', target => {
    const cell = `spark.read.format("cosmos.olap")${DIRECT}.load()`;
    expect(found(cell, target)).toMatchObject([
      {
        rule: 'format-of-another-target',
        severity: 'error',
        text: 'cosmos.olap',
        message: expect.stringMatching(/only in Synapse.*costs RU/)
      }
    ]);
    expect(fixed(cell, target)).toBe(cell.replace('olap', 'oltp'));
  });

  it.each([
    ['cosmos.items', 'cosmos.oltp'],
    ['cosmosdb', 'cosmos.oltp'],
    ['cosmo.oltp', 'cosmos.oltp'],
    ['cosmos.changeFeed', 'cosmos.oltp.changeFeed']
  ])('%s is a slip for %s', (format, meant) => {
    const cell = `spark.read.format("${format}")${LINKED}.load()`;
    expect(found(cell, 'synapse')).toMatchObject([{ rule: 'unknown-format', text: format }]);
    expect(fixed(cell, 'synapse')).toContain(`format("${meant}")`);
  });

  it('renames the retired connector and its options', () => {
    const cells = [
      'cfg = {"Endpoint": url, "Masterkey": key, "Database": "d", "Collection": "c", "preferredRegions": "West US;East US", "Upsert": "true"}',
      'df.write.format("com.microsoft.azure.cosmosdb.spark").mode("overwrite").options(**cfg).save()'
    ];
    expect(found(cells, 'spark')).toMatchObject([{ rule: 'retired-format', severity: 'error' }]);
    expect(found(cells, 'synapse2')).toEqual([]);
    expect(fixed(cells, 'spark').split('\n')).toEqual([
      'cfg = {"~accountEndpoint": url, "~accountKey": key, "~database": "d", "~container": "c", "~preferredRegions": "West US,East US", "~write.strategy": "ItemOverwrite"}',
      'df.write.format("cosmos.oltp").mode("append").options(**cfg).save()'
    ]);
  });

  it('renames keyword arguments, which cannot hold a dot', () => {
    expect(
      fixed(
        'spark.read.format("com.microsoft.azure.cosmosdb.spark").options(Collection=name).load()',
        'spark'
      )
    ).toContain('options(**{"~container": name})');
  });

  it('streams from cosmos.oltp only where the Spark 2 form runs', () => {
    const cell = `spark.readStream.format("cosmos.oltp")${LINKED}.option("~changeFeed.readEnabled", "true").load()`;
    expect([...found(cell, 'synapse2'), ...found(cell, 'local')]).toEqual([]);
    expect(fixed(cell, 'synapse')).toBe(
      `spark.readStream.format("cosmos.oltp.changeFeed")${LINKED}.load()`
    );
  });

  it('leaves a variable alone that other uses need as it is', () => {
    const cells = ['fmt = "cosmos.oltp"', `spark.readStream.format(fmt)${LINKED}.load()`];
    expect(found(cells, 'synapse')).toMatchObject([{ cell: 1, text: 'fmt' }]);
    expect(fixed(cells, 'synapse')).toMatch(
      /^fmt = "cosmos.oltp"\n.*format\("cosmos.oltp.changeFeed"\)/
    );
  });

  it('does not write to what can only be read', () => {
    expect(
      found(`df.write.format("cosmos.olap")${LINKED}.mode("append").save()`, 'synapse')
    ).toMatchObject([{ rule: 'format-of-another-operation' }]);
  });

  it('takes no schema for cosmos.olap', () => {
    const cell = `spark.read.schema(s).format("cosmos.olap")${LINKED}.load()`;
    expect(found(cell, 'synapse')).toMatchObject([
      { rule: 'schema-not-supported', severity: 'error', text: '.schema(s)' }
    ]);
    expect(found(cell.replace('olap', 'oltp'), 'synapse')).toEqual([]);
  });

  it('only hints at another letter case, which Spark accepts', () => {
    expect(
      found(`spark.read.format("cosmos.oltp.changefeed")${LINKED}.load()`, 'synapse')
    ).toMatchObject([{ rule: 'format-case', severity: 'hint' }]);
  });
});
