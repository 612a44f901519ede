import { InputError } from './errors.js';

/** Allocates a table that grows with a trace. A system that has no room for it is not a crash. */
export function allocate<T>(make: () => T): T {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('not enough memory for so many distinct pages: try a larger --page-size');
  }
}

export function zeros<T>(type: new (length: number) => T, length: number): T {
  return allocate(() => new type(length));
}

/** A longer copy of `array`. The system gives the rest memory only as it is written. */
export function lengthened<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const longer = zeros(array.constructor as new (length: number) => T, length);
  longer.set(array);
  return longer;
}
