// As much of jest as the runtime's tests use. It exits at the first failure.
const assert = require('node:assert');
const path = require('node:path');
const { expect } = require('expect');
const { bind } = require('jest-each');

const queue = [];
const titles = [];
const hooks = [];
const seen = new Map();
let current;

const test = (title, run) => queue.push([[...titles, title].join(' '), run, [...hooks]]);
const describe = (title, define) => {
  const { length } = hooks;
  titles.push(title);
  define();
  titles.pop();
  hooks.length = length;
};
test.each = bind(test, false);
describe.each = bind(describe, false);
Object.assign(globalThis, { test, describe, expect, beforeEach: (hook) => hooks.push(hook) });
process.env.JEST_WORKER_ID = '1';

expect.extend({
  toMatchSnapshot(text) {
    seen.set(current, (seen.get(current) ?? 0) + 1);
    const snapshots = require(path.resolve('test/runtime/__snapshots__/messages.test.ts.snap'));
    assert.equal(snapshots[`${current} ${seen.get(current)}`].trim(), `"${text}"`);
    return { pass: true };
  },
});

module.exports = async (files) => {
  // If a test waits for something that never comes, the process ends here, with this code.
  process.exitCode = 1;
  for (const load of files) {
    hooks.length = 0;
    load();
    for (const [title, run, before] of queue.splice(0)) {
      current = title;
      for (const step of [...before, run]) await step();
    }
  }
  process.exit(0);
};
