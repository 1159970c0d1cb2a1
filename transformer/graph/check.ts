// The build-time graph check: the problems that a file's injectors and requests are sure to have.
import type * as ts from 'typescript';
import type { Problem } from '../../runtime/errors.js';
import { memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { typekeyName } from '../analysis/markers.js';
import type { Pattern } from '../analysis/results.js';
import { keyOfPattern } from './evaluation/descriptions.js';
import type { LinkedInjector } from './evaluation/linked-injector.js';
import { Unknown } from './evaluation/values.js';
import { guardOf } from './guards.js';
import { type Scenarios, scenariosOf } from './scenarios.js';

/** A call that makes an injector, or asks one for a key. */
export interface Checked {
  readonly call: ts.CallExpression;
  readonly scenarios: Scenarios;
  /** What it asks for, if it is a request. */
  readonly request: Pattern | undefined;
  /** What may keep the call from failing, if it would otherwise have problems. */
  readonly guard: Unknown | undefined;
  /** None, if a comment silences the call. */
  readonly problems: readonly Problem[];
}

/** Whether the line before any of these nodes has a `typekey-ignore` comment. */
export const isSilenced = (...nodes: ts.Node[]): boolean =>
  nodes.some((node) => {
    const file = node.getSourceFile();
    const starts = file.getLineStarts();
    const { line } = file.getLineAndCharacterOfPosition(node.getStart());
    return line > 0 && /(\/\/|\/\*)\s*typekey-ignore\b/.test(file.text.slice(starts[line - 1], starts[line]));
  });

export const checkFile = memoised((compiler, file: ts.SourceFile): Checked[] => {
  const { ts, checker } = compiler;
  const calls = [...analyseFile(compiler, file).calls].flatMap(([call, [added]]) => {
    const name = ts.isCallExpression(call) && typekeyName(compiler, checker.getResolvedSignature(call)?.declaration);
    return name ? [{ call, name, key: added?.kind === 'key' ? added.key : undefined }] : [];
  });
  // A request that `has` may be guarding is not sure to be made.
  const guarded = new Set(calls.flatMap(({ name, key }) => (name === 'has' ? [key?.term.id] : [])));

  return calls.flatMap(({ call, name, key }): Checked[] => {
    const receiver = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
    const request = name === 'get' || name === 'getAsync' ? key : undefined;
    const subject = request ? receiver : name === 'createInjector' || name === 'child' ? call : undefined;
    if (!subject) return [];
    const scenarios = scenariosOf(compiler, subject);
    const problemsIn = (injector: LinkedInjector): readonly Problem[] | undefined => {
      if (!request) return injector.problems;
      // An injector that can't be created is never asked.
      return injector.problems.length ? undefined : injector.request(keyOfPattern(injector.scenario.frameOf(compiler), request));
    };
    let guard: Unknown | undefined;
    const problemsUnlessGuarded = (injector: LinkedInjector): readonly Problem[] | undefined => {
      const found = problemsIn(injector);
      if (!found?.length) return found;
      guard =
        request && guarded.has(request.term.id)
          ? new Unknown(call, 'its file asks has() about the same key')
          : guardOf(compiler, injector.scenario, call, !!request);
      return guard ? [] : found;
    };
    const problems = scenarios.reading(() => scenarios.certain(problemsUnlessGuarded));
    const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call;
    return [{ call, scenarios, request, guard, problems: isSilenced(call, callee) ? [] : problems }];
  });
});
