import type { Box } from '../types.js';
export declare class Yaml implements Box<'yml'> {
    readonly label = "yaml";
}
