import { substitute } from '../composition/substitute.js';
import { faultOf } from '../errors.js';
import type { Key } from '../keys/key.js';
import { NONE } from '../maps.js';
import { type Body, type Hooks, type Target, bodies } from './catalog.js';
import type { ClassDescription } from './descriptions.js';
import type { Dependency, Plan } from './model.js';
import { type MethodCall, dependenciesOf, faultPlan, tagged } from './plans.js';

/** The type arguments that a class passes to the base class `head`; or its own, if it is that class. */
export function typeArguments([key, , , bases]: ClassDescription, head: string): readonly (Key | null)[] {
  // A local class's head ends in the number of its evaluation.
  if (key.head === head || key.head.startsWith(`${head}@`)) return key.parts;
  const [, ...args] = bases?.find((base) => base[0] === head) ?? [];
  return args.map((arg) => arg && substitute(arg, key.parts));
}

/** @internal What the bodies of an object's classes ask for, base class first. */
export function bodiesOf(prototype: object | null): Body[] {
  const found: Body[] = [];
  for (; prototype; prototype = Object.getPrototypeOf(prototype) as object | null) {
    const body = bodies.get(prototype);
    if (body) found.unshift(body);
  }
  return found;
}

/** @internal The `@injected()` methods among `found`: what they need, and how many of those each takes. */
export function injectedMethods(found: readonly Body[], description?: ClassDescription): [Dependency[], MethodCall[]] {
  const methods = new Map<string, Dependency[]>();
  for (const [head, , own] of found) {
    for (const [name, parameters] of own)
      methods.set(name, dependenciesOf(parameters, description && typeArguments(description, head)));
  }
  return [[...methods.values()].flat(), [...methods].map(([name, { length }]) => [name, length])];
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
  const { implementation, description, options } = target;
  const dependencies = dependenciesOf(description[1]!, description[0].parts);
  const arity = dependencies.length;
  // `implementation.prototype` is slower: the engine would cache the lookup for each class, and never use the cache again.
  const found = bodiesOf(Reflect.get(implementation, 'prototype') as object);
  let methods: readonly MethodCall[] = NONE;
  let hooks: Hooks | undefined = options;
  let generic = false;
  if (found.length) {
    const [needed, calls] = injectedMethods(found, description);
    dependencies.push(...needed);
    methods = calls;
  }
  for (const body of found) {
    for (const each of dependenciesOf(body[1], typeArguments(description, body[0])))
      dependencies.push({ mode: 'inject', ...each });
    hooks = body.withMarks?.(options) ?? hooks;
    generic ||= body[3];
  }
  return tagged({ kind: 'construct', dependencies, constructs: target, arity, methods, hooks, generic });
}
