// Puts the reasons that analysis gives into words.
import { MAX_DEPTH, MAX_PARTS } from '../runtime/keys/id.js';
import type { Failure, Reason } from './analysis/reasons.js';
import type { UnloadedReason } from './analysis/unloaded.js';

function wordReason(reason: Reason): [code: string, text: string] {
  switch (reason.kind) {
    case 'error-type':
      return [
        'unresolved-type',
        'This type, or one within it, failed to resolve. Mend its import; typekey does not work in a transpile-only mode.',
      ];
    case 'top-type':
      return ['unresolved-type', `${reason.type} can't be a key. Write the type that is meant.`];
    case 'unnameable':
      return [
        'unresolved-type',
        `${reason.type} can't be told apart by its structure. Declare an interface for the type that holds it, such as \`interface Db extends Client {}\`: an alias would be only another name for that.`,
      ];
    case 'nameless-package':
      return [
        'unresolved-type',
        `${reason.type} comes from ${reason.folder}, whose package.json has no name. Give it one: ids start with it.`,
      ];
    case 'escaped-class':
      return [
        'unresolved-type',
        `${reason.name} is a new class each time that its code runs, and here there is no telling which. Extend it in a class of your own, or use keyOfClass.`,
      ];
    case 'empty-intersection':
      return [
        'unresolved-type',
        'This type has an intersection of empty object types, of which the compiler keeps only the first. Write one of them alone.',
      ];
    case 'opaque-factory':
      return [
        'unresolved-type',
        "This function's type does not show its parameters. Pass a function whose parameters have types of their own.",
      ];
    case 'not-a-factory-type':
      return [
        'unresolved-type',
        `${reason.type} is not a factory type: one function or one method, with no overloads and no rest parameter.`,
      ];
    case 'free-variable':
      return [
        'free-type-parameter',
        reason.name === 'this'
          ? 'The type `this` has no key. Name the class.'
          : `${reason.name} is not known here at run time. Add a parameter \`key?: Reified<${reason.name}>\`, or use it in a forAll, a field initialiser or a constructor.`,
      ];
    case 'component-parameter':
      return [
        'free-type-parameter',
        `${reason.name} is a type parameter of this component, and has no key at run time. Have the parent pass a \`Key\` as a prop.`,
      ];
    case 'shadowed-key':
      return [
        'free-type-parameter',
        `The key of ${reason.name} is in the parameter ${reason.parameter}, which another ${reason.parameter} hides here. Rename one of them.`,
      ];
    case 'not-substitutable':
      return [
        'free-type-parameter',
        `${reason.type} can't be computed at run time from its type parameters. Make the whole of it a type parameter, with a key of its own.`,
      ];
    case 'missing-type-arguments':
      return ['free-type-parameter', `${reason.name} is generic. Give it its type arguments: ${reason.name}<…>.`];
    case 'option-not-literal':
      return ['invalid-rule', 'The option declared must be written as true or false: the classes are chosen while compiling.'];
    case 'primitive-alias':
      return [
        'primitive-alias',
        `${reason.alias} is only another name for ${reason.primitive}. Make it a key of its own: Named<${reason.primitive}, '${reason.alias}'>, or a brand.`,
      ];
    case 'overloaded':
      return [
        'overloaded-constructor',
        `${reason.name} has overloads, so its parameters can't be injected. Call it from a factory.`,
      ];
    case 'too-deep':
      return [
        'too-deep',
        `This type nests deeper than ${MAX_DEPTH}, or has more than ${MAX_PARTS} parts. Declare an interface for it, or for a part of it.`,
      ];
    case 'misplaced-mark':
      return [
        'invalid-rule',
        reason.mark === 'injectable'
          ? '@injectable() goes once on a class that is not abstract.'
          : reason.mark === 'injected'
            ? '@injected() goes on an instance method with a plain name. For a field, use inject<T>().'
            : `@${reason.mark}() goes on an instance method that has a plain name and needs no argument.`,
      ];
    case 'unmovable-options':
      return [
        'invalid-rule',
        'The options of a class expression run inside the class, where this part of them would change its meaning. Put them in a const first.',
      ];
    case 'unfit-target':
      return ['invalid-rule', `${reason.target} is not assignable to ${reason.type}.`];
    case 'unloadable':
      return [
        'invalid-rule',
        `${reason.name} can't be reached by name from here. Name it, export it from its namespace, or mark it @injectable().`,
      ];
    case 'template-not-inline':
      return ['invalid-rule', 'A template is a function with no parameters, written in place: forAll(<T>() => rules<T>()).'];
    case 'glob-not-literal':
      return ['invalid-rule', 'The glob must be a string literal: it is matched while compiling.'];
    case 'glob-matches-nothing':
      return [
        'invalid-rule',
        `No file of this project fits ${reason.glob}. The glob is relative to this file, and names sources, which tsconfig must include.`,
      ];
    case 'script-file':
      return ['invalid-rule', 'This file is not a module, so it has no way to import its keys. Add `export {}`.'];
  }
}

export function wordFailure({ reason, parameter }: Failure): { code: string; message: string } {
  const [code, text] = wordReason(reason);
  return { code, message: parameter ? `Parameter ${parameter}: ${text}` : text };
}

/** What to do about a class that may not have described itself. Nothing, where the runtime's own advice is right. */
export function wordUnloaded(name: string, reason: UnloadedReason | undefined): string | undefined {
  const orBind = `or bind ${name} with a factory.`;
  switch (reason?.kind) {
    case 'type-import':
      return `${name} is named only as a type, and loadTypeImports is off, so its module has not run. Import it as a value where it is asked for: import { ${name} }, with no \`type\`. Or add bind(${name}).`;
    case 'not-a-module':
      return `${name} is in a file with no import or export, so typekey could not load it. Make that file a module, ${orBind}`;
    case 'es-module':
      return `${name} is in an ES module, which typekey could not load from CommonJS. Import that module before this request, ${orBind}`;
    case 'no-entry':
      return `typekey could not load ${name}: the "exports" of ${reason.package} have no entry for it under "${reason.condition}". Add one, ${orBind}`;
    case 'not-a-dependency':
      return `typekey could not load ${name}: ${reason.importer || 'this package'} does not depend on ${reason.package}. Add that dependency, ${orBind}`;
    case 'not-exported':
      return `No entry of ${reason.package} exports ${name} as a value, so its module may not have run. Export it there and mark it @injectable(), ${orBind}`;
    case 'typekey-not-listed':
      return `typekey did not load ${name}: the package.json of ${reason.package} does not list typekey, so none of its classes counts as marked. Add typekey to its peerDependencies, or add bind(${name}).`;
    default:
      return undefined;
  }
}
