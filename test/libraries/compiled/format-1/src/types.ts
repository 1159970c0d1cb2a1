import { type Key, type Named, type Qualified, type Reified, keyOf } from 'typekey';

export interface Box<T> { readonly label: string; readonly item?: T }
export class Order {}
export enum Level { Low, High = 'high' }
export type Hook<T> = (value: T) => void;
export type Json = string | Json[] | { [name: string]: Json };
/** @key format.pinned */
export interface Pinned { pinned: true }
export namespace Outer { export interface Inner { inner: true } }
interface Private { private: true }
declare const brand: unique symbol;

function local(): Key {
  interface Local { local: true }
  return keyOf<Local>();
}

export const keys: readonly Key[] = [
  keyOf<Box<Order>>(),
  keyOf<Box<any> | Box<unknown> | Box<never>>(),
  keyOf<[Level, Level.Low, Level.High, typeof Level]>(),
  keyOf<['a*"', -1.5, 2n, true, boolean, null, undefined, void, object, symbol]>(),
  keyOf<Hook<Pinned> & Outer.Inner & Private>(),
  keyOf<Named<boolean, 'on'> | Qualified<Order, Level>>(),
  keyOf<Partial<Order>>(),
  keyOf<{ readonly b?: 1; 'a b': Date; [key: number]: 2; (): 3 }>(),
  keyOf<(this: Order, a: unknown, b?: 2, ...c: 3[]) => a is 1>(),
  keyOf<abstract new (...all: readonly [1, 2?]) => readonly [1, ...2[]]>(),
  keyOf<string & { [brand]: `id-${number}` }>(),
  keyOf<Json>(),
  keyOf<Json[]>(),
  keyOf<<T extends object>(value: T) => keyof T>(),
  keyOf<Map<Box<Box<Box<Box<Box<Box<Order>>>>>>, Box<Box<Box<Box<Box<Box<Hook<Box<Box<Box<Box<Pinned>>>>>>>>>>>>>(),
  local(),
];

export const compose = <T, U>(t?: Reified<T>, u?: Reified<U>): Key => keyOf<[Readonly<T>, U[] | undefined, Named<U, 'n'>]>();
