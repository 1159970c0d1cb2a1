import type { Out } from './index.js';
export declare class Trace<T> implements Out<T> {
    name: string;
    item?: T;
}
