import { defineConfig } from 'vitest/config';

const SLOW = [
  'src/cli/**/*.test.ts',
  'src/service/clients/cassandra/keyspace.test.ts',
  'src/service/clients/mongodb/database.test.ts',
  'src/service/{spark,store}/**/*.test.ts'
];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['src/**/*.test.{ts,tsx}'],
          exclude: SLOW,
          testTimeout: 30_000,
          hookTimeout: 30_000
        }
      },
      {
        // These run other processes: the built command and its service, or the Delta writer.
        test: {
          name: 'cli',
          include: SLOW,
          testTimeout: 120_000,
          hookTimeout: 120_000
        }
      }
    ]
  }
});
