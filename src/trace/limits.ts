import { InputError } from '../core/errors.js';
import { formatCount } from '../core/format.js';

/** Bytes in a line. A plain string may be one line of any length. */
export const LONGEST_LINE = 1 << 20;
/** Bytes in one name or number. */
export const LONGEST_NAME = 4096;
/** Address units that one access may cover. */
export const LARGEST_ACCESS = 1 << 24;
export const MOST_PAGES = 50_000_000;
/** Bytes in all the distinct names together. */
export const MOST_NAME_BYTES = 1 << 30;
export const LARGEST_ZSTD_WINDOW = 1 << 27;

export function tooManyPages(limit: number): InputError {
  return new InputError(
    `more than the limit of ${formatCount(limit)} distinct pages: try a larger --page-size`,
  );
}

/** Allocates a table that grows with the trace. A system that has no room for it is not a crash. */
export function allocate<T>(make: () => T): T {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('not enough memory for so many distinct pages: try a larger --page-size');
  }
}

/** A copy of `array` that is twice as long. */
export function doubled(array: Int32Array): Int32Array {
  const larger = allocate(() => new Int32Array(2 * array.length));
  larger.set(array);
  return larger;
}
