// What analysis found, as the values that compiled code would hand to the runtime.
import type * as ts from 'typescript';
import { fill } from '../../../runtime/emitted.js';
import type { ClassDescription, Injection as RuntimeInjection } from '../../../runtime/graph/descriptions.js';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { keepShortest } from '../../../runtime/maps.js';
import { keysById, labels } from '../../../runtime/process.js';
import type { Argument, ClassResult, Injection, Pattern, Source } from '../../analysis/results.js';
import { judgedBy } from '../constraints/judge.js';
import { keyOfTerm } from '../constraints/keys.js';
import { type Frame, type Lazy, OpenKey, PARAMETER, Real, Unknown, type Value, realOf } from './values.js';

function keyOfSource(frame: Frame, source: Source): unknown {
  switch (source.kind) {
    case 'kept':
      return null;
    case 'parameter':
      return realOf(frame.read(source.declaration.name as ts.Identifier));
    case 'template':
      return frame.of(source.template).variables?.[source.index];
    case 'local':
      return frame.scenario.dummies.evaluationOf(frame, source.declaration, source.head, source.name);
    case 'own':
      return undefined;
  }
}

export function keyOfPattern(frame: Frame, { term, sources, labels: written }: Pattern): Key {
  const values = sources.map((source) => keyOfSource(frame, source));
  const open = sources.find((_, index) => values[index] !== null && !isKey(values[index]));
  if (open) {
    const given = open.kind === 'parameter' ? frame.read(open.declaration.name as ts.Identifier) : undefined;
    throw new OpenKey(given instanceof Unknown && frame.compiler.ts.isParameter(given.node) ? given.node : undefined);
  }
  const key = keyOfTerm(frame.compiler, term);
  for (const [id, label] of written ?? []) {
    const part = keysById.get(id) as Key | undefined;
    if (part) keepShortest(labels, part, label);
  }
  return values.some(Boolean) ? fill(key, ...(values as (Key | null)[])) : key;
}

export const describeInjections = (frame: Frame, injections: readonly Injection[]): RuntimeInjection[] =>
  injections.map(({ key, name, site }) => [keyOfPattern(frame, key), name, site]);

/** It has no maker: nothing is ever built. */
export function describeClass(frame: Frame, { key, parameters, bases = [] }: ClassResult): ClassDescription {
  if (!parameters) return [keyOfPattern(frame, key)];
  const passed = bases.map(({ head, args }) => [head, ...args.map((each) => (each ? keyOfPattern(frame, each) : null))] as const);
  return [keyOfPattern(frame, key), describeInjections(frame, parameters), undefined, passed];
}

function describeArgument(frame: Frame, argument: Argument, first: Lazy | undefined): unknown {
  switch (argument.kind) {
    case 'skipped':
      return undefined;
    case 'key':
      return keyOfPattern(frame, argument.key);
    case 'site':
      return argument.site;
    case 'class':
      return argument.described ? describeClass(frame, argument.described) : null;
    case 'parameters':
      return describeInjections(frame, argument.parameters);
    case 'signature':
      return [argument.method ?? null, describeInjections(frame, argument.parameters)];
    case 'classes':
      return argument.found.map((keys) => keys.map((key) => keyOfPattern(frame, key)));
    case 'constraints':
      return judgedBy(
        frame.scenario.compiler,
        argument.bounds.map((each) => (each ? [keyOfPattern(frame, each.key), each.text, each.widens] : null)),
      );
    case 'variables':
      return argument.names;
    case 'pick': {
      first!();
      const described = argument.entries.get(frame.scenario.picked.get(argument.access) ?? '');
      return described ? describeClass(frame, described) : null;
    }
    case 'branches': {
      first!();
      const when = ({ node }: { node: ts.Node }): number => frame.scenario.taken.get(node) ?? 0;
      return describeArgument(frame, argument.branches.reduce((a, b) => (when(b) > when(a) ? b : a)).argument, first);
    }
  }
}

/** The value of an argument that the transformer fills. `first` is the call's first argument. */
export function filledArgument(frame: Frame, argument: Argument, call: ts.Node, first: Lazy | undefined): Value {
  try {
    const value = describeArgument(frame, argument, first);
    return Object(value) === value ? new Real(value) : (value as Value);
  } catch (error) {
    if (error instanceof OpenKey)
      return error.parameter ? new Unknown(error.parameter, PARAMETER) : new Unknown(call, 'its key depends on a type parameter');
    throw error;
  }
}
