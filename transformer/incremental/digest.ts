import { createHash } from 'node:crypto';

/** A short text that changes whenever `value` does. */
export const digest = (value: unknown): string =>
  createHash('sha256')
    .update(typeof value === 'string' ? value : JSON.stringify(value))
    .digest('base64url')
    .slice(0, 22);
