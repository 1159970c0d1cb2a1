import type { Key } from '../keys/key.js';
import { remember } from '../maps.js';

const ids = /* @__PURE__ */ new Map<string, Key>();

/** Stands for a key that no code of the user's gets to see. */
export const key = (id: string): Key =>
  remember(ids, id, () => {
    const name = id.replace(/[^<>,|&( ]*#/g, '');
    return { id, head: id, name, form: 'primitive', toString: () => name } as Key;
  });
