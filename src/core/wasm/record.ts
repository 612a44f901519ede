// Objects whose fields are numbers in an arena, so that JavaScript and generated code can both use them by name.
import type { Arena, Table } from '../arena.js';
import { Known, Place } from './values.js';

export abstract class ArenaRecord {
  readonly integers: Int32Array;
  readonly doubles: Float64Array;

  constructor(
    arena: Arena,
    private readonly integerNames: readonly string[],
    private readonly doubleNames: readonly string[],
  ) {
    this.integers = arena.table(Int32Array, integerNames.length);
    this.doubles = arena.table(Float64Array, doubleNames.length);
  }

  places(): Map<string, Place> {
    const placesIn = (table: Table, names: readonly string[]): [string, Place][] =>
      names.map((name, index) => [name, Place.element(table, new Known(index))]);
    return new Map([
      ...placesIn(this.integers, this.integerNames),
      ...placesIn(this.doubles, this.doubleNames),
    ]);
  }
}

/** Returns the maker of records with these fields. Those of `integers` have 32 bits. */
export function recordsOf<const Integer extends string, const Double extends string = never>(
  integers: readonly Integer[],
  doubles: readonly Double[] = [],
): (arena: Arena) => ArenaRecord & Record<Integer | Double, number> {
  class Made extends ArenaRecord {}
  // The two kinds have accessors of their own, so that each meets one type of array and stays quick.
  integers.forEach((name, index) =>
    Object.defineProperty(Made.prototype, name, {
      get(this: Made) {
        return this.integers[index];
      },
      set(this: Made, value: number) {
        this.integers[index] = value;
      },
    }),
  );
  doubles.forEach((name, index) =>
    Object.defineProperty(Made.prototype, name, {
      get(this: Made) {
        return this.doubles[index];
      },
      set(this: Made, value: number) {
        this.doubles[index] = value;
      },
    }),
  );
  return (arena) => new Made(arena, integers, doubles) as Made & Record<Integer | Double, number>;
}
