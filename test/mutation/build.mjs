// Builds the package in Stryker's copy of this repository, so that the tests there run the mutants.
import fs from 'node:fs';

// Stryker has linked this to the original, whose `typekey` is the package without them.
fs.rmSync('test/node_modules', { force: true });
await import('../../scripts/build.mjs');
