import { Singleton, bind } from 'typekey';

/** Counts what has been entered in one panel since it appeared. */
export class Tally {
  count = 0;

  describe(): string {
    return `${this.count} added`;
  }
}

/** Each panel has these rules to itself, and so a tally of its own. */
export const panelRules = [bind(Tally).in(Singleton)];
