import type { Clock } from './clock.js';
export declare const log: string[];
export declare class Service {
    open(): void;
    close(): void;
}
export declare class Worker extends Service {
    readonly clock: Clock;
}
export declare class Plain {
    readonly clock: Clock;
}
export declare class Job {
    readonly number: number;
    readonly plain: Plain;
    [Symbol.dispose](): void;
}
export declare function report(): Promise<(string | boolean)[]>;
