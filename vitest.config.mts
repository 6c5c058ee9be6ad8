import { defineConfig } from 'vitest/config';

/** These need a server that Maven or Go must first fetch. */
const LONG = [
  'src/service/cassandra/keyspace.test.ts',
  'src/service/mongodb/{database,storesource}.test.ts'
];
/** These run other processes: the built command and its service, or the Delta writer. */
const CLI = ['src/cli/**/*.test.ts', 'src/service/{routes,store}/*.test.ts'];
const PATIENT = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['src/**/*.test.{ts,tsx}'],
          exclude: [...CLI, ...LONG],
          testTimeout: 30_000,
          hookTimeout: 30_000
        }
      },
      { test: { name: 'cli', include: CLI, ...PATIENT } },
      { test: { name: 'long', include: LONG, ...PATIENT } }
    ]
  }
});
