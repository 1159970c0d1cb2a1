// The calls that the graph check is about: those that make an injector, and those that ask one for something.
import type * as ts from 'typescript';
import type { Injection } from '../../runtime/graph/descriptions.js';
import { RequestScope } from '../../runtime/scopes/scope.js';
import { type Key, isKey } from '../../runtime/keys/key.js';
import { memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { typekeyName } from '../analysis/markers.js';
import { constructingMember } from '../analysis/variables.js';
import { argumentsOf } from './evaluation/calls.js';
import type { Opened } from './evaluation/injectors.js';
import { type Frame, Unknown, realOf } from './evaluation/values.js';

const CREATIONS = ['createInjector', 'child'];
/** The requests whose injector is the object before the dot; the first argument; or whichever one is at hand. */
const METHODS = ['get', 'getAsync', 'call'];
const ADAPTERS = ['handle', 'toNest'];
const IMPLICIT = ['inject', 'useInject'];

export const SITE_NAMES = [...CREATIONS, ...METHODS, ...ADAPTERS, ...IMPLICIT];

export interface Site {
  readonly call: ts.CallExpression;
  /** The name of typekey's function. */
  readonly name: string;
  readonly isRequest: boolean;
  /** The expression that gives the injector: for a creation, the call itself. Nothing, if the code does not name one. */
  readonly subject: ts.Expression | undefined;
}

export const sitesIn = memoised((compiler, file: ts.SourceFile): Site[] => {
  const { ts, checker } = compiler;
  return [...analyseFile(compiler, file).calls.keys()].flatMap((call) => {
    const name = ts.isCallExpression(call) && typekeyName(compiler, checker.getResolvedSignature(call)?.declaration);
    // An `inject` in a field or a constructor is among its class's dependencies.
    if (!name || !SITE_NAMES.includes(name) || (name === 'inject' && constructingMember(compiler, call, false))) return [];
    const { expression } = call;
    const receiver =
      ts.isPropertyAccessExpression(expression) || ts.isElementAccessExpression(expression) ? expression.expression : expression;
    const subject = CREATIONS.includes(name)
      ? call
      : METHODS.includes(name)
        ? receiver
        : ADAPTERS.includes(name)
          ? call.arguments[0]
          : undefined;
    return [{ call, name, isRequest: !CREATIONS.includes(name), subject }];
  });
});

/** What a request asks for, in one scenario. */
export interface Asked {
  readonly keys: readonly Key[];
  /** Whether it waits for async factories. */
  readonly awaits: boolean;
  /** The scope that it opens first. */
  readonly opens?: Opened;
}

export function askedBy({ call, name, isRequest }: Site, frame: Frame): Asked | Unknown {
  if (!isRequest) return { keys: [], awaits: true };
  const args = argumentsOf(frame, call);
  if (args instanceof Unknown) return args;
  const values = args.slice(call.arguments.length).map((each) => each());
  const unknown = values.find((each) => each instanceof Unknown);
  if (unknown) return unknown;
  const [first, ...others] = values.map(realOf);
  if (name === 'call' || name === 'handle') {
    const parameters = (first as readonly Injection[]).map(([key]) => key);
    const supplied = (others as Key[]).filter((key) => !/Next/.test(key.name));
    const keys = [...supplied, ...parameters.filter((key) => !others.includes(key))];
    return name === 'call' ? { keys, awaits: false } : { keys, awaits: true, opens: { scope: RequestScope, supplied } };
  }
  return isKey(first)
    ? { keys: [first], awaits: name === 'getAsync' || name === 'toNest' }
    : new Unknown(call, 'only running the program tells which class it names');
}
