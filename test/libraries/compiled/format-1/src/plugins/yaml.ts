import { injectable } from 'typekey';
import type { Box } from '../types.js';

@injectable()
export class Yaml implements Box<'yml'> {
  readonly label = 'yaml';
}
