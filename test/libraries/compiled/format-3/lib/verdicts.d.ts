export declare const rules: import("typekey").Rule[];
export declare function report(): string[];
