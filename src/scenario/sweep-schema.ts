import { z } from 'zod';
import { section, wholeNumber } from './fields.js';

export const sweepSchema = section({
  vary: z.record(z.string(), z.unknown(), { error: 'must be a mapping from paths to lists of values' }),
  replications: wholeNumber(1, 10_000),
});
