// JavaScript's operators and built-in functions, on the compiler's values.
import { BINARY, Block, type Code, F64, I32, Op, unsupported, VOID } from './encoding.js';
import { Bits, codeAs, Computed, Known, Sum, typeOf, type Value, widerType } from './values.js';

// prettier-ignore
const FOLDED: Record<string, (left: number, right: number) => unknown> = {
  '+': (x, y) => x + y, '-': (x, y) => x - y, '*': (x, y) => x * y, '/': (x, y) => x / y, '%': (x, y) => x % y,
  '**': (x, y) => x ** y, '&': (x, y) => x & y, '|': (x, y) => x | y, '^': (x, y) => x ^ y,
  '<<': (x, y) => x << y, '>>': (x, y) => x >> y, '===': (x, y) => x === y, '!==': (x, y) => x !== y,
  '<': (x, y) => x < y, '>': (x, y) => x > y, '<=': (x, y) => x <= y, '>=': (x, y) => x >= y,
};

/** As in JavaScript, but that a sum or difference of integers must fit in 32 bits. */
export function binary(operator: string, left: Value, right: Value): Value {
  const fold = FOLDED[operator];
  if (left instanceof Known && right instanceof Known && fold)
    return new Known(fold(left.value as number, right.value as number));
  const forms = BINARY[operator] ?? unsupported(`the operator ${operator}`);
  const { [I32]: forIntegers, [F64]: forDoubles } = forms;
  if (forDoubles !== undefined && (forIntegers === undefined || widerType(left, right) === F64))
    return new Computed(forms.compares ? I32 : F64, [codeAs(left, F64), codeAs(right, F64), forDoubles]);
  if (left instanceof Computed && right instanceof Known && (operator === '+' || operator === '-')) {
    const [base, addend] = left instanceof Sum ? [left.base, left.addend] : [left, 0];
    return new Sum(base, fold(addend, Number(right.value)) as number);
  }
  if (left instanceof Computed && left.type === I32 && right instanceof Known && typeOf(right) === I32) {
    const known = Number(right.value);
    if (operator === '&') return new Bits(left, known, 0);
    if (operator === '>>' && left instanceof Bits && left.shift === 0)
      return new Bits(left.base, left.mask, known);
  }
  const integer = (value: Value): Code =>
    typeOf(value) === F64 && operator !== '%'
      ? [codeAs(value, F64), Op.i64TruncSatF64, Op.i32WrapI64]
      : codeAs(value, I32);
  return new Computed(I32, [integer(left), integer(right), forIntegers ?? []]);
}

export function unary(operator: string, operand: Value): Value {
  if (operator === '-') return binary('-', new Known(0), operand);
  if (operator === '~') return binary('^', operand, new Known(-1));
  if (operator !== '!') return unsupported(`the operator ${operator}`);
  if (operand instanceof Known) return new Known(!operand.value);
  return new Computed(I32, [codeAs(operand, I32), Op.i32Eqz]);
}

export function choice(test: Computed, first: Value, second: Value): Computed {
  const type = widerType(first, second);
  const branches = [codeAs(first, type), Op.else, codeAs(second, type)];
  return new Computed(type, [codeAs(test, I32), new Block(Op.if, [], branches, type)]);
}

/** `&&` or `||`, whose operands are taken as truth values. As a test, it makes no value on the way. */
export class Logical extends Computed {
  /** @param decides the value of `left` that settles the whole: true for `||` */
  constructor(
    private readonly decides: boolean,
    private readonly left: Computed,
    private readonly right: Computed,
  ) {
    super(I32, (decides ? choice(left, new Known(1), right) : choice(left, right, new Known(0))).code);
  }

  override branch(sense: boolean, label: string): Code {
    const { decides, left, right } = this;
    if (decides === sense) return [left.branch(sense, label), right.branch(sense, label)];
    const decided = `${label} decided`;
    return new Block(Op.block, [decided], [left.branch(decides, decided), right.branch(sense, label)]);
  }
}

/** The plain instructions for these branch, to take care of NaN. Those for vectors do not. */
function laneWise(instruction: Code): (x: Value, y: Value) => Value {
  return (x, y) =>
    new Computed(F64, [
      [codeAs(x, F64), Op.f64x2Splat, codeAs(y, F64), Op.f64x2Splat],
      instruction,
      Op.f64x2FirstLane,
    ]);
}

/** Generated code calls another routine by this, which is given its place in the table. */
export function callRoutine(place: Value): Value {
  return new Computed(VOID, [codeAs(place, I32), Op.callIndirect, 0, 0]);
}

/** The built-in functions that need no branch. Null leaves those arguments to the stand-in. */
export const INTRINSICS = new Map<unknown, (...operands: Value[]) => Value | null>([
  [Number, (truth) => truth],
  [Math.floor, (x) => new Computed(F64, [codeAs(x, F64), Op.f64Floor])],
  [Math.max, laneWise(Op.f64x2Max)],
  [Math.min, (x, y) => (widerType(x, y) === F64 ? laneWise(Op.f64x2Min)(x, y) : null)],
  [Math.clz32, (x) => new Computed(I32, [codeAs(x, I32), Op.i32Clz])],
  [Math.imul, (x, y) => new Computed(I32, [codeAs(x, I32), codeAs(y, I32), Op.i32Mul])],
]);

/** The others, as the functions to compile in their place. */
export const STAND_INS = new Map<unknown, string>([
  [Math.min, '(x, y) => (x < y ? x : y)'],
  [Math.abs, '(x) => (x < 0 ? -x : x)'],
]);
