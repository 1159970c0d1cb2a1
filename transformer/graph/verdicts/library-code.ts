// An injector builds a library's classes and calls its factories, and those may ask it for more than their parameters.
import { INJECTOR } from '../../../runtime/keys/built-in.js';
import type { Compiler } from '../../analysis/compiler.js';
import type { Entry } from '../census/entries.js';
import { injectorsOf } from '../link/places.js';
import { libraryDeclarations } from '../source/library-files.js';
import { librariesOf } from '../source/library-program.js';
import { keysAskedBy } from '../values/library-requests.js';
import { Unknown } from '../values/model.js';
import { rootFrameOf } from '../values/reader.js';
import { tryOn } from './trials.js';

/** Why such a request may fail, on the injector that `entry` makes. */
export function libraryDoubt(compiler: Compiler, entry: Entry): Unknown | undefined {
  if (entry.isRequest || !libraryDeclarations(compiler).length) return undefined;
  const library = rootFrameOf(compiler).reader.rootOf(librariesOf(compiler));
  const loan: Entry = { node: entry.node, name: 'loan', isRequest: true };
  for (const [code, places] of injectorsOf(compiler).builders) {
    if (library.compiler.program.getSourceFile(code.getSourceFile().fileName) !== code.getSourceFile()) continue;
    for (const place of [...places.values()].filter(({ wiring }) => wiring.source.made === entry.node)) {
      const names = place.asker!.plan.dependencies.flatMap(({ key, name }) =>
        key.head === INJECTOR ? name!.replace(/^[#_]+/, '') : [],
      );
      const keys = keysAskedBy(library, code, names);
      if (keys instanceof Unknown) return new Unknown(entry.node, 'library-request', keys.node.getText().slice(0, 60));
      const request = { guard: true, injector: place.wiring, scopes: undefined, keys };
      const [found] = keys.flatMap((key) => tryOn(compiler, loan, request, place, key, () => true)).flatMap((each) => each.found);
      if (found) return new Unknown(entry.node, 'library-request', found.problem.fault![1]);
    }
  }
  return undefined;
}
