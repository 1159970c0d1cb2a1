import { injectable } from 'typekey';
import { Early } from './classes.js';

@injectable()
export class Late extends Early {}
