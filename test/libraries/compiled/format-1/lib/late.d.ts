import { Early } from './classes.js';
export declare class Late extends Early {
}
