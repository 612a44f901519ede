// What the compiler keeps track of as it walks: the module's functions, one function's locals, and the names in scope.
import { type Code, type FunctionCode, type NumberType, unsupported } from './encoding.js';
import type { ArenaRecord } from './record.js';
import { Known, Place, type Value } from './values.js';

/** What all the functions of a module share. */
export class Module {
  readonly functions: FunctionCode[] = [];
  /** The functions that are called and not inlined, each with its place in `functions` once it has one. */
  readonly outOfLine = new Map<unknown, number | null>();

  constructor(private readonly constants: Record<string, unknown>) {}

  constant(name: string): Value {
    const { constants } = this;
    // A bundler tells two modules' names apart by numbering one of them.
    const key = name in constants ? name : name.replace(/\$?\d+$/, '');
    return key in constants ? new Known(constants[key]) : unsupported(`the unknown name ${name}`);
  }
}

/** One function. */
export class Context {
  readonly locals: NumberType[] = [];

  private readonly records = new Map<ArenaRecord, Map<string, Place>>();
  private readonly taken: number[] = [];
  private readonly free: number[] = [];

  constructor(readonly module: Module) {}

  /** Where this function has a record's fields. They are in the arena, unless they are moved to locals. */
  placesOf(record: ArenaRecord): Map<string, Place> {
    let places = this.records.get(record);
    if (places === undefined) this.records.set(record, (places = record.places()));
    return places;
  }

  newLocal(type: NumberType): Place {
    const reusable = this.free.findLastIndex((index) => this.locals[index] === type);
    const index = reusable < 0 ? this.locals.push(type) - 1 : this.free.splice(reusable, 1)[0];
    this.taken.push(index);
    return Place.local(type, index);
  }

  /** The locals that `compile` takes may be used again after it. */
  withTemporaries<T>(compile: () => T): T {
    const { taken, free } = this;
    const before = taken.length;
    const result = compile();
    while (taken.length > before) free.push(taken.pop() as number);
    return result;
  }
}

/** A `return`. Its code is filled in once the types of all that the function returns are known. */
export interface Return {
  readonly result: Value | null;
  readonly code: Code[];
}

export class Scope {
  private readonly names = new Map<string, Value>();

  constructor(
    readonly context: Context,
    /** Those of the call that this scope is part of. */
    readonly returns: Return[] = [],
    private readonly outer: Scope | null = null,
  ) {}

  inner(): Scope {
    return new Scope(this.context, this.returns, this);
  }

  define(name: string, value: Value): void {
    this.names.set(name, value);
  }

  find(name: string): Value {
    return this.names.get(name) ?? this.outer?.find(name) ?? this.context.module.constant(name);
  }
}
