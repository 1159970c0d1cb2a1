import type * as ts from 'typescript';
import type { Form } from '../../../runtime/keys/id.js';
import type { Detail } from '../../../runtime/keys/key.js';

/** What a key says of a type, apart from its parts. */
export interface Label {
  readonly form: Form;
  readonly head: string;
  readonly name: string;
  readonly detail?: Detail;
  /** The class or interface, for those who want to know what a key mentions. */
  readonly symbol?: ts.Symbol | undefined;
  /** Of a variable: the type parameter that it is, or the local class whose evaluation it is. */
  readonly variable?: ts.Type | ts.ClassLikeDeclaration;
}

/** One level of a type. */
export interface Shape extends Label {
  readonly parts: readonly Part[];
  /** The type, if the checker computes it from its parts, so that a type parameter can't stand in one. */
  readonly computed?: ts.Type | undefined;
  /** The type parameters that it declares, as a generic signature does. */
  readonly binds?: readonly ts.Type[];
}

export type Part = ts.Type | Shape;

export const isShape = (part: Part): part is Shape => 'form' in part;

export const keywordShape = (name: string): Shape => ({ form: 'primitive', head: name, name, parts: [] });

/** `head` is the type's text, with a `*` for each part. */
export const textShape = (name: string, head: string, parts: readonly Part[], computed?: ts.Type): Shape => ({
  form: 'shape',
  head,
  name,
  parts,
  computed,
});

/** A string as it is written in a shape's head. */
export const quoted = (text: string): string => JSON.stringify(text).replaceAll('*', '\\u002a');
