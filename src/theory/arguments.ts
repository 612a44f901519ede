// The closed forms are also called from the library, so they check their own arguments.
import { InputError } from '../core/errors.js';
import { formatCount } from '../core/format.js';

export function requireWhole(
  field: string,
  value: number,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): void {
  if (!Number.isInteger(value) || value < least) {
    throw new InputError(`${value} is not a whole number of at least ${least}`, { field });
  }
  if (value > most) {
    throw new InputError(`${formatCount(value)} is past the limit of ${formatCount(most)}`, { field });
  }
}

export function requireNonNegative(field: string, value: number): void {
  if (!Number.isFinite(value) || value < 0) {
    throw new InputError(`${value} is not a number of at least 0`, { field });
  }
}
