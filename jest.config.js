import os from 'node:os';

const common = {
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.\\.?/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  roots: ['<rootDir>/__tests__'],
};

// The tiers of docs/testing.md. Each file is in one of them, by its name.
const unit = {
  displayName: 'unit',
  testMatch: ['**/*.unit.test.ts'],
  moduleNameMapper: {
    ...common.moduleNameMapper,
    '^node:child_process$': '<rootDir>/__tests__/support/no-processes.ts',
  },
};
const wholeProcess = {
  displayName: 'process',
  testMatch: ['**/*.test.ts', '!**/*.unit.test.ts', '!**/*.extras.test.ts', '!**/real-projects/**'],
};
const extras = { displayName: 'extras', testMatch: ['**/*.extras.test.ts'] };
const realProjects = { displayName: 'real-projects', testMatch: ['**/real-projects/*.test.ts'] };

export default {
  // A backstop. Each wait in a test ends by itself within a minute, and says what it waited for.
  testTimeout: 300_000,
  // A worker often waits for a process. The heavier tiers take fewer, in package.json.
  maxWorkers: os.availableParallelism() + 1,
  projects: [unit, wholeProcess, extras, realProjects].map((tier) => ({ ...common, ...tier })),
};
