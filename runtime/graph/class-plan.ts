import { substitute } from '../composition/substitute.js';
import { faultOf } from '../errors.js';
import type { Key } from '../keys/key.js';
import { type Target, bodies } from './catalog.js';
import type { BodyDescription, ClassDescription } from './descriptions.js';
import type { Dependency, Plan } from './model.js';
import { dependenciesOf, faultPlan } from './plans.js';

/** The type arguments that a class passes to the base class `head`; or its own, if it is that class. */
export function typeArguments([key, , , bases]: ClassDescription, head: string): readonly (Key | null)[] {
  // A local class's head ends in the number of its evaluation.
  if (key.head === head || key.head.startsWith(`${head}@`)) return key.parts;
  const [, ...args] = bases?.find((base) => base[0] === head) ?? [];
  return args.map((arg) => arg && substitute(arg, key.parts));
}

/** What the bodies of an object's classes ask for, base class first. */
export function bodiesOf(prototype: object | null): BodyDescription[] {
  const found: BodyDescription[] = [];
  for (; prototype; prototype = Object.getPrototypeOf(prototype) as object | null) {
    const body = bodies.get(prototype);
    if (body) found.unshift(body);
  }
  return found;
}

/** The `@injected()` methods among `found`: what they need, and how to call them with it. */
export function injectedMethods(
  found: readonly BodyDescription[],
  description?: ClassDescription,
): [Dependency[], (object: any, values: unknown[]) => void] {
  const methods = new Map<string, Dependency[]>();
  for (const [head, , own] of found) {
    for (const [name, parameters] of own)
      methods.set(name, dependenciesOf(parameters, description && typeArguments(description, head)));
  }
  const call = (object: Record<string, (...args: unknown[]) => unknown>, values: unknown[]): void => {
    for (const [name, { length }] of methods) object[name]!(...values.splice(0, length));
  };
  return [[...methods.values()].flat(), call];
}

/**
 * Makes a plan that constructs the class that `withClass` found. Its dependencies are the constructor's parameters, then those of
 * its `@injected()` methods, then its `inject` calls.
 */
export function classPlan(target: Target): Plan {
  try {
    return describedPlan(target);
  } catch (error) {
    return faultPlan(faultOf(error));
  }
}

function describedPlan(target: Target): Plan {
  const { implementation, description } = target;
  const dependencies = dependenciesOf(description[1]!, description[0].parts);
  const count = dependencies.length;

  // `implementation.prototype` is slower: the engine would cache the lookup for each class, and never use the cache again.
  const found = bodiesOf(Reflect.get(implementation, 'prototype') as object);
  const methods = found.some((body) => body[2].length) ? injectedMethods(found, description) : undefined;
  const arity = methods ? dependencies.push(...methods[0]) : count;
  for (const [head, injects] of found) {
    for (const each of dependenciesOf(injects, typeArguments(description, head))) dependencies.push({ mode: 'inject', ...each });
  }

  const build: Plan['build'] =
    (suppliers, enter, Class = implementation) =>
    (store) => {
      const values: unknown[] = [];
      for (let index = 0; index < arity; index++) values.push(suppliers[index]!(store));
      enter();
      if (!methods) return new Class(...values);
      const object = new Class(...values.splice(0, count));
      methods[1](object, values);
      return object;
    };
  const buildHot: Plan['build'] = (suppliers, enter) => description[2]!(implementation, enter, ...suppliers);
  return {
    dependencies,
    build,
    buildHot: methods ? undefined : buildHot,
    constructs: target,
    generic: found.some((body) => body[3]),
  };
}
