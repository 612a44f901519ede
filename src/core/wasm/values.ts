// What the compiler knows about an expression.
import type { Table } from '../arena.js';
import {
  BINARY,
  Branch,
  type Code,
  constantCode,
  ELEMENTS,
  F64,
  I32,
  type NumberType,
  Op,
  unsigned,
  unsupported,
  VOID,
} from './encoding.js';

/** Something known while compiling: a number, a string, a function, a table or an object. */
export class Known {
  constructor(readonly value: unknown) {}
}

/** Code that leaves a number on the stack, or nothing. A truth value is an integer. */
export class Computed {
  constructor(
    readonly type: NumberType | typeof VOID,
    readonly code: Code,
  ) {}

  /** Code that branches to the label if this comes out as `sense`. */
  branch(sense: boolean, label: string): Code {
    return [codeAs(this, I32), sense ? [] : Op.i32Eqz, new Branch(Op.brIf, label)];
  }
}

/** A local that is never assigned to again, so it need not be copied. */
export class Fixed extends Computed {}

/** An integer plus a known one. As an index, the known part costs nothing. */
export class Sum extends Computed {
  constructor(
    readonly base: Computed,
    readonly addend: number,
  ) {
    super(I32, [base.code, constantCode(addend, I32), BINARY['+'][I32] ?? []]);
  }
}

/** Some of an integer's bits, shifted down. As an index, it is shifted only once. */
export class Bits extends Computed {
  constructor(
    readonly base: Computed,
    readonly mask: number,
    readonly shift: number,
  ) {
    const masked = [base.code, constantCode(mask, I32), BINARY['&'][I32] ?? []];
    super(I32, shift === 0 ? masked : [masked, constantCode(shift, I32), BINARY['>>'][I32] ?? []]);
  }
}

/** A variable or a table's element: it can also be assigned to. */
export class Place extends Computed {
  constructor(
    override readonly type: NumberType,
    load: Code,
    readonly store: (value: Code) => Code,
  ) {
    super(type, load);
  }

  static local(type: NumberType, index: number): Place {
    return new Place(type, [Op.localGet, unsigned(index)], (value) => [value, Op.localSet, unsigned(index)]);
  }

  /**
   * There is no check of bounds, and a compound assignment works the index out twice. In `table[i + 1]`, `i` itself
   * must not be negative.
   */
  static element(table: Table, index: Value): Place {
    const { type, load, store, sizeShift } = ELEMENTS[table.BYTES_PER_ELEMENT];
    const isSplit = index instanceof Sum && table.byteOffset + (index.addend << sizeShift) >= 0;
    const known = index instanceof Known ? Number(index.value) : isSplit ? index.addend : 0;
    const address =
      index instanceof Known ? constantCode(0, I32) : scaled(isSplit ? index.base : index, sizeShift);
    const where = [sizeShift, unsigned(table.byteOffset + (known << sizeShift))];
    return new Place(type, [address, load, where], (value) => [address, value, store, where]);
  }
}

function scaled(index: Computed, sizeShift: number): Code {
  if (index instanceof Bits && index.shift >= sizeShift)
    return new Bits(index.base, index.mask & -(1 << index.shift), index.shift - sizeShift).code;
  return [codeAs(index, I32), constantCode(sizeShift, I32), BINARY['<<'][I32] ?? []];
}

export type Value = Known | Computed;

export function typeOf(value: Value): NumberType {
  if (value instanceof Computed) return value.type === VOID ? unsupported('the use of no value') : value.type;
  if (typeof value.value === 'boolean') return I32;
  if (typeof value.value !== 'number') unsupported(`a ${typeof value.value} at run time`);
  return (value.value | 0) === value.value ? I32 : F64;
}

/** An integer widens to a double as needed. The other way must be asked for, with a bitwise operator. */
export function codeAs(value: Value, type: NumberType): Code {
  if (typeOf(value) === F64 && type === I32) unsupported('a double where an integer is needed');
  if (value instanceof Known) return constantCode(Number(value.value), type);
  return value.type === type ? value.code : [value.code, Op.f64ConvertI32];
}

export function widerType(left: Value, right: Value): NumberType {
  return typeOf(left) === F64 || typeOf(right) === F64 ? F64 : I32;
}
