import { type ImplementedBy, type ProvidedBy, type Provider } from 'typekey';
import type { Late } from './late.js';
import type { Box } from './types.js';
declare class Root {
    readonly early: Box<unknown>;
    constructor(early: Box<unknown>);
}
export declare class Base<T, Unkeyed> extends Root {
    readonly parameter: Box<T>;
    readonly field: Box<T[]>;
    method?: Box<Set<T>>;
    unkeyed?: Unkeyed;
    constructor(parameter: Box<T>);
    start(box: Box<Set<T>>): void;
}
export declare class Service<T> extends Base<Map<T, 1>, keyof T> {
}
export declare class Early {
    readonly late: Provider<Late>;
    constructor(late: Provider<Late>);
}
export interface Repo<T> extends ImplementedBy<MemoryRepo<T>> {
    readonly box: Box<T>;
}
export declare class MemoryRepo<T> {
    readonly box: Box<T>;
    constructor(box: Box<T>);
}
export interface Reader<T> extends ImplementedBy<Repo<T>> {
    readonly box: Box<T>;
}
export interface Clock extends ProvidedBy<ClockProvider> {
    readonly now: number;
}
export declare class ClockProvider {
    get(): {
        now: number;
    };
}
export {};
