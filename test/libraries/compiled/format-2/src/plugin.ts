import { injectable } from 'typekey';
import type { Out } from './index.js';

@injectable()
export class Trace<T> implements Out<T> {
  name = 'trace';
  item?: T;
}
