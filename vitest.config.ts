import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const ALL = ['{libs,services,test}/**/*.test.ts'];

/** Tests that start many processes, a browser, an S3 server or an install, or that compare at length with other tools. */
const SLOW = [
  '{libs,services,test}/**/*.slow.test.ts',
  'test/{faults,fuzz,install,promises}/**/*.test.ts',
  'test/e2e/!(service|cli).test.ts',
  'test/conformance/{jobs,store,stored-collections}.test.ts',
  'test/conformance/{code-pages,pdf,st36-any-input,wrappers}.test.ts',
];

export default defineConfig({
  test: {
    // These limits only have to catch a hang, even on a busy machine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 90_000 } },
    // Vitest's default leaves one core free, which on two cores runs one file at a time, though many tests wait.
    maxWorkers: availableParallelism() + 1,
    projects: [
      { extends: true, test: { name: 'quick', include: ALL, exclude: SLOW } },
      { extends: true, test: { name: 'slow', include: SLOW, globalSetup: 'test/support/shared-s3.ts' } },
    ],
  },
});
