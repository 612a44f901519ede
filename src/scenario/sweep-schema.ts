import * as z from 'zod';
import { section, text, wholeNumber } from './fields.js';

export const sweepSchema = section({
  title: text,
  vary: z.record(z.string(), z.unknown(), { error: 'must be a mapping from paths to lists of values' }),
  replications: wholeNumber(1, 10_000),
  metrics: z.union([z.array(z.string()), z.string().transform((name) => [name])], {
    error: 'must be a list of names, such as [cpu.idle, paging.faults]',
  }),
  x: text,
});
