// Finds what a program has written for its injectors, and that none of them will ever come to.
import type * as ts from 'typescript';
import type { Node } from '../../runtime/graph/model.js';
import { nameOf } from '../../runtime/keys/print.js';
import { Transient } from '../../runtime/scopes/scope.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { typekeyName } from '../analysis/markers.js';
import { reachable } from '../analysis/reachable.js';
import { sourcesOf } from '../analysis/references.js';
import { creationsOf, entriesIn } from '../graph/census/entries.js';
import { injectorsOf } from '../graph/link/places.js';
import { recipeAt } from '../graph/link/real-rules.js';
import { isSilenced } from '../graph/source/silence.js';
import { classOfDummy } from '../graph/values/rules.js';
import { checking, verdictsOn } from '../graph/verdicts/verdicts.js';
import { elementsOf } from './providers.js';

interface Finding {
  readonly node: ts.Node;
  readonly message: string;
}

/** Whether the program has an injector, and the check knows all that is asked of each. Any file can change that, so each is kept apart. */
export const isWhollyKnown = memoised((compiler, _: void): boolean => {
  const summaries = sourcesOf(compiler).map((file) =>
    compiler.keep('proved', file, () => {
      const verdicts = verdictsOn(compiler, entriesIn(compiler, file));
      return { creates: verdicts.some(({ entry }) => !entry.isRequest), isProved: verdicts.every(({ isProved }) => isProved) };
    }),
  );
  return summaries.some(({ creates }) => creates) && summaries.every(({ isProved }) => isProved);
});

const graphOf = memoised((compiler, _: void): { all: Node[]; reached: Node[] } =>
  checking(compiler, () => {
    const { nodes, asked } = injectorsOf(compiler);
    const all = [...nodes];
    // In the stage `production`, each singleton is eager. `start` builds those with a hook or an async factory.
    const hasStage = creationsOf(compiler).some(({ node }) => /\bstage\b/.test(node.getText()));
    const isBuilt = ({ eager, scope, onStart, plan }: Node): boolean =>
      !!eager || (scope !== Transient && (hasStage || !!onStart || !!plan.awaited));
    return { all, reached: [...reachable([...asked, ...all.filter(isBuilt)], ({ targets }) => targets.filter(Boolean))] };
  }),
);

/** Whether a call is given a key, as that of a helper which adds an element is. The mistake then lies at the call. */
const takesKey = (compiler: Compiler, call: ts.Node): boolean =>
  call.getSourceFile() === compiler.program.getSourceFile(call.getSourceFile().fileName) &&
  !!analyseFile(compiler, call.getSourceFile())
    .calls.get(call as ts.CallExpression)
    ?.some(({ kind }) => kind === 'key');

function unreachedElements(compiler: Compiler, file: ts.SourceFile): Finding[] {
  const { all, reached } = graphOf(compiler);
  // Injectors whose rules are alike are linked once, so a rule is known by its content. A template's has one for each type.
  const names = new Set(reached.flatMap((each) => [recipeAt(each.site)?.content, recipeAt(each.site)?.node]));
  return all.flatMap(elementsOf).flatMap(({ key, site }) => {
    const recipe = recipeAt(site);
    const node = recipe?.madeBy && takesKey(compiler, recipe.madeBy) ? recipe.madeBy : recipe?.node;
    if (
      node?.getSourceFile() !== file ||
      names.has(recipe!.content) ||
      (node === recipe!.node && !recipe!.madeBy && names.has(node))
    )
      return [];
    const similar = reached.flatMap((each) => each.key.args).find(({ head }) => head === key.head && key.args.length);
    const advice = similar
      ? `The program asks for ${nameOf(similar)}. If this one is meant there, write the type argument, or give the value that type.`
      : 'Ask for its collection, or remove it.';
    return {
      node,
      message: `No request reaches this element, since nothing asks for a collection of ${nameOf(key)}.\n  ${advice}`,
    };
  });
}

function unstartedClasses(compiler: Compiler, file: ts.SourceFile): Finding[] {
  const starting = analyseFile(compiler, file).classes.filter(
    ({ marked, hooks }) =>
      marked &&
      (hooks?.onStart.length || (marked.options && compiler.checker.getTypeAtLocation(marked.options).getProperty('onStart'))),
  );
  const dummies = starting.length
    ? graphOf(compiler).all.flatMap(({ plan }) => (plan.constructs?.implementation as object) ?? [])
    : [];
  const built = [...reachable(dummies, (each) => (classOfDummy.has(each) ? [Object.getPrototypeOf(each) as object] : []))];
  const nodes = new Set(built.map((each) => classOfDummy.get(each)?.[0]));
  return starting.flatMap(({ node, decorators }) => {
    const name = node.name?.text ?? 'this class';
    const message = `The onStart of ${name} never runs, since no rule names the class, and nothing asks for it.\n  Add bind(${name}) to the rules.`;
    return nodes.has(node) ? [] : { node: decorators[0] ?? node, message };
  });
}

/** The elements of a file that no request can reach, and its classes whose `onStart` no injector runs; if `isWhollyKnown`. */
export function unreachedIn(compiler: Compiler, file: ts.SourceFile): Finding[] {
  const { calls } = analyseFile(compiler, file);
  const mayAdd = [...calls.keys()].some((call) => {
    const declaration = compiler.checker.getResolvedSignature(call)?.declaration;
    const own = typekeyName(compiler, declaration);
    const result = own ? undefined : compiler.checker.getTypeAtLocation(call).symbol?.declarations?.[0];
    return /^into(Set|Map)$/.test(own ?? '') || /^(Rule|Binding|Unbound)$/.test(typekeyName(compiler, result) ?? '');
  });
  const found = [...(mayAdd ? unreachedElements(compiler, file) : []), ...unstartedClasses(compiler, file)];
  const distinct = [...new Map(found.map((each) => [`${each.node.pos} ${each.message}`, each])).values()];
  return distinct.filter(({ node }) => !isSilenced(compiler, node));
}
