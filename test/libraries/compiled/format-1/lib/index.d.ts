import { type Module } from 'typekey';
export * from './classes.js';
export * from './types.js';
export declare const rules: (other: boolean) => Module;
export declare function report(): Record<string, unknown>;
