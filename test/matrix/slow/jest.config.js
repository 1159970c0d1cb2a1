// The frameworks' own templates, which take too long for CI.
module.exports = {
  ...require('../jest.config.js'),
  rootDir: '../../..',
  roots: ['<rootDir>/test/matrix/slow'],
  testPathIgnorePatterns: ['/node_modules/'],
};
