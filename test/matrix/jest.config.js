// The slow tests: each installs the packed package beside real tools, or drives a browser.
module.exports = {
  ...require('../../jest.config.js'),
  rootDir: '../..',
  roots: ['<rootDir>/test/matrix'],
  testPathIgnorePatterns: ['/node_modules/', '/test/matrix/slow/'],
  globalSetup: '<rootDir>/test/matrix/pack.js',
  globalTeardown: '<rootDir>/test/matrix/clean.js',
  testTimeout: 600_000,
};
