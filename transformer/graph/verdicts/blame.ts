// A problem is reported on the call that passes the rules, or that names the type. That call may be in another file than the entry.
import type * as ts from 'typescript';
import { declarationsCalled } from '../../analysis/calls.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { noteBodyRead } from '../../analysis/references.js';
import type { Call } from '../../analysis/results.js';
import { contains } from '../../analysis/symbols.js';
import { takesWiring } from '../../analysis/wiring.js';
import { type Entry, entriesIn } from '../census/entries.js';
import { type Guard, NEVER, alternativesOf, when } from '../choice.js';
import { calleesOf } from '../source/callees.js';
import { lineOf } from '../source/members.js';
import { type Caller, type Callers, callersIn } from '../values/model.js';

/** A file's calls of functions that take rules, injectors or keys. No other call makes it depend on a function's body. */
const wiringCallsIn = memoised((compiler, file: ts.SourceFile): Call[] => {
  const calls: Call[] = [];
  const visit = (node: ts.Node): void => {
    if (compiler.ts.isCallOrNewExpression(node) && declarationsCalled(compiler, node).some((each) => takesWiring(compiler, each)))
      calls.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  return calls;
});

/** What a constructor is given may be used by any member of its class. */
const extentsOf = (compiler: Compiler, call: Call): ts.Node[] =>
  (calleesOf(compiler, call) ?? []).flatMap((each): ts.Node[] =>
    compiler.ts.isConstructorDeclaration(each) ? lineOf(compiler, each.parent) : [each],
  );

/** The entries within a file, a class or a function, and within those that it passes wiring to. */
export const entriesBehind = memoised((compiler, start: ts.Node): Set<Entry> => {
  const extents = new Set([start]);
  const entries = new Set<Entry>();
  for (const extent of extents) {
    const file = extent.getSourceFile();
    if (file.isDeclarationFile) continue;
    noteBodyRead(compiler, file);
    for (const entry of entriesIn(compiler, file)) if (contains(extent, entry.node)) entries.add(entry);
    for (const call of wiringCallsIn(compiler, file))
      if (contains(extent, call)) for (const each of extentsOf(compiler, call)) extents.add(each);
  }
  return entries;
});

/** The outermost of the callers that `guard` leaves, among those of these functions. */
export function outermostCallers(guard: Guard, among?: ReadonlySet<Callers>): Caller[] {
  const all = [...callersIn(guard)].filter((each) => among?.has(each) ?? true);
  const isPassingOn = ({ call }: Caller, own: Callers): boolean =>
    !!call && all.some((other) => other !== own && contains(other.callee, call));
  return all.flatMap((each) =>
    [...alternativesOf(when(guard, each.current, NEVER)).keys()].filter((caller) => !isPassingOn(caller, each)),
  );
}

/** Whether the file of `call` knows to look at this entry. */
export const canBeBlamed = (compiler: Compiler, entry: Entry, call: ts.Node | undefined): call is Call =>
  !!call &&
  wiringCallsIn(compiler, call.getSourceFile()).includes(call as Call) &&
  extentsOf(compiler, call as Call).some((each) => entriesBehind(compiler, each).has(entry));
