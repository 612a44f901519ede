// What the compiler knows about an expression, and the operators on that.
import type { Table } from '../../core/arena.js';
import {
  BINARY,
  type Code,
  constantCode,
  ELEMENTS,
  F64,
  I32,
  type NumberType,
  Op,
  unsigned,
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

  /** There is no check of bounds, and a compound assignment works the index out twice. */
  static element(table: Table, index: Value): Place {
    const { type, load, store, sizeShift } = ELEMENTS[table.BYTES_PER_ELEMENT];
    const address = codeAs(binary('<<', index, new Known(sizeShift)), I32);
    const alignmentAndOffset = [sizeShift, unsigned(table.byteOffset)];
    return new Place(type, [address, load, alignmentAndOffset], (value) => [
      address,
      value,
      store,
      alignmentAndOffset,
    ]);
  }
}

/** A function whose call, however deeply inlined, breaks out of the statement with this label. */
export class Break {
  constructor(readonly label: string) {}
}

export type Value = Known | Computed;

export function unsupported(what: string): never {
  throw new SyntaxError(`${what} cannot be compiled to WebAssembly`);
}

export function typeOf(value: Value): NumberType {
  if (value instanceof Computed) return value.type === VOID ? unsupported('the use of no value') : value.type;
  if (typeof value.value !== 'number' && typeof value.value !== 'boolean')
    unsupported(`a ${typeof value.value} at run time`);
  return (Number(value.value) | 0) === Number(value.value) ? I32 : F64;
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

const FOLDED: Record<string, (left: number, right: number) => unknown> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '**': (left, right) => left ** right,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '<<': (left, right) => left << right,
  '>>': (left, right) => left >> right,
  '*': (left, right) => left * right,
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
};

/** As in JavaScript, but that a sum or difference of integers must fit in 32 bits. */
export function binary(operator: string, left: Value, right: Value): Value {
  if (left instanceof Known && right instanceof Known && operator in FOLDED) {
    return new Known(FOLDED[operator](left.value as number, right.value as number));
  }
  const forms = BINARY[operator] ?? unsupported(`the operator ${operator}`);
  const { [I32]: forIntegers, [F64]: forDoubles } = forms;
  if (forDoubles !== undefined && (forIntegers === undefined || widerType(left, right) === F64)) {
    return new Computed(forms.compares ? I32 : F64, [codeAs(left, F64), codeAs(right, F64), forDoubles]);
  }
  const truncated = (value: Value): Code =>
    typeOf(value) === F64 && operator !== '%'
      ? [codeAs(value, F64), Op.i64TruncSatF64, Op.i32WrapI64]
      : codeAs(value, I32);
  return new Computed(I32, [truncated(left), truncated(right), forIntegers ?? []]);
}

export function unary(operator: string, operand: Value): Value {
  if (operator === '!' && operand instanceof Known) return new Known(!operand.value);
  if (operator === '-') return binary('-', new Known(0), operand);
  if (operator === '~') return binary('^', operand, new Known(-1));
  return operator === '!'
    ? new Computed(I32, [codeAs(operand, I32), Op.i32Eqz])
    : unsupported(`the operator ${operator}`);
}

/** The built-in functions that take one instruction at most. */
export const INTRINSICS = new Map<unknown, (...operands: Value[]) => Value>([
  [Number, (truth) => truth],
  [Math.floor, (x) => new Computed(F64, [codeAs(x, F64), Op.f64Floor])],
  [Math.max, (x, y) => new Computed(F64, [codeAs(x, F64), codeAs(y, F64), Op.f64Max])],
  [Math.clz32, (x) => new Computed(I32, [codeAs(x, I32), Op.i32Clz])],
  [Math.imul, (x, y) => new Computed(I32, [codeAs(x, I32), codeAs(y, I32), Op.i32Mul])],
]);

/** Those that are not, as the functions to compile in their place. */
export const STAND_INS = new Map<unknown, string>([
  [Math.min, '(x, y) => (x < y ? x : y)'],
  [Math.abs, '(x) => (x < 0 ? -x : x)'],
]);
