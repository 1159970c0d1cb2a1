import { type Module, type Named, bind } from 'typekey';
import { z } from 'zod';

const Settings = z.object({
  PORT: z.coerce.number().int().min(0).max(65535).default(3000),
  DATA: z.string().default('data'),
  CARD_LIMIT: z.coerce.number().positive().default(500),
});
type Settings = z.infer<typeof Settings>;

/** One setting, as a key of its own. */
export type Setting<Name extends keyof Settings> = Named<Settings[Name], Name>;

export function settings(environment: object): Module {
  const { PORT, DATA, CARD_LIMIT } = Settings.parse(environment);
  return [
    bind<Setting<'PORT'>>().toValue(PORT),
    bind<Setting<'DATA'>>().toValue(DATA),
    bind<Setting<'CARD_LIMIT'>>().toValue(CARD_LIMIT),
  ];
}
