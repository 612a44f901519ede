// What the compiler keeps track of as it walks: the names in scope, the locals, and the blocks that it is inside.
import { type Code, type FunctionCode, type NumberType, unsigned } from './encoding.js';
import { Place, unsupported, type Value } from './values.js';

export class Scope {
  private readonly names = new Map<string, Value>();

  constructor(private readonly outer: Scope | null) {}

  define(name: string, value: Value): void {
    this.names.set(name, value);
  }

  find(name: string): Value {
    const found = this.names.get(name) ?? this.outer?.find(name);
    // A bundler tells two modules' names apart by numbering one of them.
    return found ?? this.names.get(name.replace(/\$?\d+$/, '')) ?? unsupported(`the unknown name ${name}`);
  }
}

/** What a branch to a block means: `break`, `continue`, `return`, or a label. */
type Labels = readonly string[];

/** What all the functions of a module share. */
export class Module {
  readonly globals = new Scope(null);
  readonly functions: FunctionCode[] = [];
  /** The functions that are called and not inlined, each with its place in `functions` once it has one. */
  readonly outOfLine = new Map<unknown, number | null>();
}

/** One function. */
export class Context {
  readonly locals: NumberType[] = [];
  /** The type of what each call that is being inlined returns, innermost last. */
  readonly returnTypes: (NumberType | null)[] = [];

  private readonly taken: number[] = [];
  private readonly free: number[] = [];
  private readonly blocks: Labels[] = [];

  constructor(readonly module: Module) {}

  newLocal(type: NumberType): Place {
    const reusable = this.free.findIndex((index) => this.locals[index] === type);
    const index = reusable < 0 ? this.locals.push(type) - 1 : this.free.splice(reusable, 1)[0];
    this.taken.push(index);
    return Place.local(type, index);
  }

  /** The locals that `compile` takes may be used again after it. */
  withTemporaries<T>(compile: () => T): T {
    const before = this.taken.length;
    const result = compile();
    this.free.push(...this.taken.splice(before));
    return result;
  }

  /** Compiles what lies inside one block, loop or `if`. */
  inside<T>(labels: Labels, compile: () => T): T {
    this.blocks.push(labels);
    const result = compile();
    this.blocks.pop();
    return result;
  }

  /** How many blocks out the nearest one with this label lies. */
  depthOf(label: string): Code {
    const index = this.blocks.findLastIndex((labels) => labels.includes(label));
    return index < 0 ? unsupported(`a stray ${label}`) : unsigned(this.blocks.length - 1 - index);
  }
}
