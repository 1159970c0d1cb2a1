// Times one program, in a process of its own: node --expose-gc measure.mjs <program> <graph> <milliseconds>
import assert from 'node:assert';
import { pathToFileURL } from 'node:url';
import { GRAPHS } from './graphs.mjs';

const [file, name, budget] = process.argv.slice(2);
const graph = GRAPHS[name];
const classes = new Map(graph.classes.map((each) => [each.name, each]));

/** Checks that two results are of the right classes, and share what their scopes say and nothing else. */
function check(name, one, other, singletons) {
  const { needs, scope } = classes.get(name);
  assert.equal(one.constructor.name, name);
  assert.equal(one === other, scope === 'singleton', `${name} is ${scope}`);
  if (singletons.has(name)) return assert.equal(singletons.get(name), one);
  if (scope === 'singleton') singletons.set(name, one);
  needs.forEach((need, index) => check(need, one[`d${index}`], other[`d${index}`], singletons));
}

// Results are kept alive, so that the engine can't leave out the work of making them.
const ring = new Array(1024).fill(null);

function repeat(operation, times) {
  const start = process.hrtime.bigint();
  for (let index = 0; index < times; index++) ring[index & 1023] = operation();
  return Number(process.hrtime.bigint() - start);
}

/** Nanoseconds for one operation: the median of the later half of batches of about 2 ms. */
function timeHot(operation) {
  // Storing a young singleton in an old ring takes ten times as long. Which is which would depend on how much was loaded.
  for (let round = 0; round < 2; round++) globalThis.gc();
  const samples = [];
  for (let times = 16, spent = 0; spent < budget * 1e6 || samples.length < 2;) {
    const elapsed = repeat(operation, times);
    spent += elapsed;
    if (elapsed < 2e6) times *= 2;
    else samples.push(elapsed / times);
  }
  const later = samples.slice(samples.length >> 1).sort((a, b) => a - b);
  return later[later.length >> 1];
}

const { setUp } = await import(pathToFileURL(file));
// What loading left behind is not to be collected on the clock.
globalThis.gc();
const start = process.hrtime.bigint();
const operation = setUp();
const first = operation();
const time = graph.cold ? Number(process.hrtime.bigint() - start) : timeHot(operation);

const [one, other] = [first, operation()].map((result) => (graph.cold ? result : [result]));
const singletons = new Map();
graph.roots.forEach((root, index) => check(root, one[index], other[index], singletons));
console.log(time);
