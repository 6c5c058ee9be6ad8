import { expect, it } from 'vitest';

import { namedIn } from './named';

const python = (...sources: string[]) =>
  sources.map(source => ({ source, language: 'python' as const }));
const read = (format: string, link: string, container: string) =>
  `spark.read.format("${format}").option("spark.synapse.linkedService", ${link}).option("spark.cosmos.container", ${container}).load()`;

it('lists each container once, through variables and SQL, with the stores that are read', () => {
  const cells = python(
    'name = "Shop"',
    read('cosmos.olap', 'name', '"a"'),
    read('cosmos.oltp', 'name', '"a"'),
    "%%sql\nCREATE TABLE t USING cosmos.oltp OPTIONS (spark.synapse.linkedService 'Other', spark.cosmos.container 'b')"
  );
  expect(namedIn(cells)).toEqual({
    links: [
      { name: 'Shop', containers: [{ name: 'a', needsStore: true }] },
      { name: 'Other', containers: [{ name: 'b', needsStore: false }] }
    ],
    hasEndpoints: false,
    hasUnknowns: false
  });
});

it('tells of names that only a run would give, and of endpoints', () => {
  const cells = python(
    read('cosmos.oltp', '"Shop"', 'pick()'),
    'config = {"spark.cosmos.accountEndpoint": url, "spark.cosmos.container": "a"}'
  );
  expect(namedIn(cells)).toEqual({
    links: [{ name: 'Shop', containers: [] }],
    hasEndpoints: true,
    hasUnknowns: true
  });
});
