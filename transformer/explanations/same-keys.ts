// Finds the types that a program writes as two things, and that are one key.
import type * as ts from 'typescript';
import { append } from '../../runtime/maps.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { siteOf } from '../analysis/identity/packages.js';
import { instantiate } from '../analysis/internals.js';
import { reachable } from '../analysis/reachable.js';
import { sourcesOf } from '../analysis/references.js';
import { type Position, type Spelling, spellingsOf } from '../analysis/spellings.js';
import { isSilenced } from '../graph/source/silence.js';

/** The outermost type or declaration that starts at a position. */
function nodeAt(compiler: Compiler, [fileName, start]: Position): ts.Node {
  const { ts, program } = compiler;
  // Nodes get their parents when the checker is made.
  program.getTypeChecker();
  const within = (node: ts.Node): ts.Node[] => {
    const child = node.forEachChild((each) => (each.pos <= start && start < each.end ? each : undefined));
    return child ? [child] : [];
  };
  const path = [...reachable<ts.Node>([program.getSourceFile(fileName)!], within)];
  return path.find((each) => !ts.isSourceFile(each) && each.getStart() === start) ?? path.at(-1)!;
}

/** Whether two declarations are assignable to each other, whatever their type arguments. */
function areAlike(compiler: Compiler, ...both: [Spelling, Spelling]): boolean {
  const { checker, program } = compiler;
  const [one, other] = both.map(({ declaredAt }) => {
    const type = checker.getTypeAtLocation(nodeAt(compiler, declaredAt)) as ts.InterfaceType;
    const parameters = type.localTypeParameters ?? [];
    return parameters.length
      ? instantiate(
          compiler,
          type,
          parameters,
          parameters.map(() => program.getTypeChecker().getAnyType()),
        )
      : type;
  });
  return checker.isTypeAssignableTo(one!, other!) && checker.isTypeAssignableTo(other!, one!);
}

/** For each key, where each of its meanings is first written. It is made anew for each program. */
const meanings = memoised((compiler, _: void): Map<string, Spelling[]> => {
  const all = sourcesOf(compiler).flatMap((file) => spellingsOf(compiler, file).written);
  const inOrder = all.toSorted(({ at: a }, { at: b }) => (a[0] === b[0] ? a[1] - b[1] : a[0] < b[0] ? -1 : 1));
  const firsts = new Map<string, Spelling[]>();
  for (const each of inOrder) {
    // The qualifier is part of an indexed type's `key` already.
    if (each.isQualified && each.kind !== 'indexed') continue;
    if (!firsts.get(each.key)?.some(({ meaning }) => meaning === each.meaning)) append(firsts, each.key, each);
  }
  return firsts;
});

function messageOf(compiler: Compiler, own: Spelling, other: Spelling): string {
  const there = siteOf(compiler, nodeAt(compiler, other.at));
  const { name } = own;
  if (own.kind === 'declaration') {
    const [mine, theirs] = [own, other].map(({ declaredAt }) => siteOf(compiler, nodeAt(compiler, declaredAt)));
    return (
      `This ${name}, of ${mine}, and the ${other.name} at ${there}, of ${theirs}, differ and are one key, since both have the id ${own.key}.\n` +
      `  Install one version. Or give each a qualifier and a binding of its own: bind<Named<${name}, 'old'>>().toConstructor(…).`
    );
  }
  const type = compiler.checker.getTypeAtLocation(nodeAt(compiler, own.declaredAt));
  const isObject = !!(type.flags & compiler.ts.TypeFlags.Object);
  const cure = isObject
    ? `Declare an interface for each, and write that in its keys: interface ${name}Row extends ${name} {}.`
    : `Give each a qualifier: Named<${name}, '${/(\w+)\W*$/.exec(name)?.[1]}'>.`;
  const why = own.kind === 'alias' ? 'their structure is the same' : `both are only ${compiler.checker.typeToString(type)}`;
  return `${name}, and ${other.name} at ${there}, are one key, since ${why}. Each gets what is bound to the other.\n  ${cure}`;
}

/** Where the keys of a file are the first to give a key a further meaning. */
export function sameKeysIn(compiler: Compiler, file: ts.SourceFile): { node: ts.Node; message: string }[] {
  return spellingsOf(compiler, file).written.flatMap((own) => {
    const all = meanings(compiler).get(own.key) ?? [];
    const other = all
      .slice(0, Math.max(0, all.indexOf(own)))
      .find((each) => own.kind !== 'declaration' || !areAlike(compiler, own, each));
    const node = other && nodeAt(compiler, own.at);
    if (!node || [node, nodeAt(compiler, other.at)].some((each) => isSilenced(compiler, each))) return [];
    return { node, message: messageOf(compiler, own, other) };
  });
}
