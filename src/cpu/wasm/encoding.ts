// WebAssembly's binary format, as far as a few functions over one imported memory needs it.

/** Bytes, nested as they were put together. */
export type Code = number | readonly Code[];

export const I32 = 0x7f;
export const F64 = 0x7c;
export const VOID = 0x40;
export type NumberType = typeof I32 | typeof F64;

// prettier-ignore
export const Op = {
  unreachable: 0x00, block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, br: 0x0c, brIf: 0x0d, call: 0x10,
  drop: 0x1a, localGet: 0x20, localSet: 0x21, localTee: 0x22, i32Const: 0x41, f64Const: 0x44, i32Eqz: 0x45,
  i32Clz: 0x67, i32Mul: 0x6c, f64Floor: 0x9c, f64Max: 0xa5, i32WrapI64: 0xa7, f64ConvertI32: 0xb7, i64TruncSatF64: [0xfc, 0x06],
} as const;

/** JavaScript's binary operators, for integers and for doubles. One that is absent for integers converts them. */
// prettier-ignore
export const BINARY: Record<string, { [I32]?: number; [F64]?: number; compares?: true }> = {
  '+': { [I32]: 0x6a, [F64]: 0xa0 }, '-': { [I32]: 0x6b, [F64]: 0xa1 }, '*': { [F64]: 0xa2 }, '/': { [F64]: 0xa3 },
  '%': { [I32]: 0x6f }, '&': { [I32]: 0x71 }, '|': { [I32]: 0x72 }, '^': { [I32]: 0x73 },
  '<<': { [I32]: 0x74 }, '>>': { [I32]: 0x75 },
  '===': { [I32]: 0x46, [F64]: 0x61, compares: true }, '!==': { [I32]: 0x47, [F64]: 0x62, compares: true },
  '<': { [I32]: 0x48, [F64]: 0x63, compares: true }, '>': { [I32]: 0x4a, [F64]: 0x64, compares: true },
  '<=': { [I32]: 0x4c, [F64]: 0x65, compares: true }, '>=': { [I32]: 0x4e, [F64]: 0x66, compares: true },
};

/** How the elements of a typed array are reached, by their size in bytes. */
export const ELEMENTS: Record<number, { type: NumberType; load: number; store: number; sizeShift: number }> =
  {
    1: { type: I32, load: 0x2d, store: 0x3a, sizeShift: 0 },
    4: { type: I32, load: 0x28, store: 0x36, sizeShift: 2 },
    8: { type: F64, load: 0x2b, store: 0x39, sizeShift: 3 },
  };

/** LEB128. */
export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export function constantCode(value: number, type: NumberType): Code {
  if (type === I32) return [Op.i32Const, signed(value)];
  return [Op.f64Const, [...new Uint8Array(Float64Array.of(value).buffer)]];
}

function flatten(code: readonly Code[]): number[] {
  return (code as number[]).flat(Infinity);
}

function sized(code: readonly Code[]): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);

export interface FunctionCode {
  /** The first locals. A function that has any returns a double. */
  parameters: number;
  locals: readonly NumberType[];
  body: Code;
}

/** A module that imports `arena.memory` and exports its last function as `run`. */
export function moduleBytes(functions: readonly FunctionCode[]): Uint8Array<ArrayBuffer> {
  const list = (entries: readonly Code[]): Code[] => [unsigned(entries.length), entries];
  const section = (id: number, entries: readonly Code[]): Code => [id, sized(list(entries))];
  const signature = ({ parameters, locals }: FunctionCode): Code => [
    0x60,
    list(locals.slice(0, parameters)),
    list(parameters > 0 ? [F64] : []),
  ];
  const definition = ({ parameters, locals, body }: FunctionCode): Code =>
    sized([list(locals.slice(parameters).map((type) => [1, type])), body, Op.end]);
  return Uint8Array.from(
    flatten([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, functions.map(signature)),
      section(2, [[name('arena'), name('memory'), 0x02, 0, 0]]),
      section(3, [...functions.keys()]),
      section(7, [[name('run'), 0x00, functions.length - 1]]),
      section(10, functions.map(definition)),
    ]),
  );
}
