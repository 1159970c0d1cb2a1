import { type Key, type Reified } from 'typekey';
export interface Box<T> {
    readonly label: string;
    readonly item?: T;
}
export declare class Order {
}
export declare enum Level {
    Low = 0,
    High = "high"
}
export type Hook<T> = (value: T) => void;
export type Json = string | Json[] | {
    [name: string]: Json;
};
/** @key format.pinned */
export interface Pinned {
    pinned: true;
}
export declare namespace Outer {
    interface Inner {
        inner: true;
    }
}
export declare const keys: readonly Key[];
export declare const compose: <T, U>(t?: Reified<T>, u?: Reified<U>) => Key;
