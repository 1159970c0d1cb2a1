import { z } from 'zod';

export const Config = z.object({
  DATABASE: z.string().default('worker.db'),
  POLL_MS: z.coerce.number().int().positive().default(500),
});
/** A type that zod infers is a key like any other. */
export type Config = z.infer<typeof Config>;
