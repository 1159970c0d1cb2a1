module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/test/matrix/'],
  // The tests are compiled by the product itself, and use its built package.
  transform: { '\\.ts$': '<rootDir>/dist/transformer/hosts/jest/transformer.js' },
  globalSetup: '<rootDir>/test/support/set-up.js',
  maxWorkers: '100%',
  testTimeout: 120_000,
};
