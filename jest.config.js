const common = {
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.\\.?/.*)\\.js$': '$1' },
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  roots: ['<rootDir>/__tests__'],
};

export default {
  // Generous: no test depends on timing, and this only ends one that hangs.
  testTimeout: 600_000,
  maxWorkers: '100%',
  projects: [
    { ...common, displayName: 'local', testMatch: ['**/*.test.ts'], testPathIgnorePatterns: ['/real-projects/'] },
    { ...common, displayName: 'pypi', testMatch: ['**/real-projects/*.test.ts'] },
  ],
};
