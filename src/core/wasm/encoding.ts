// WebAssembly's binary format, as far as a few functions over one imported memory needs it.

/** Bytes, nested as they were put together. */
export type Code = number | Block | Branch | readonly Code[];

export const I32 = 0x7f;
export const F64 = 0x7c;
export const VOID = 0x40;
export type NumberType = typeof I32 | typeof F64;

/** A block, a loop or an `if`. A branch names it by one of its labels. */
export class Block {
  constructor(
    readonly opcode: number,
    readonly labels: readonly string[],
    readonly body: Code,
    readonly type: NumberType | typeof VOID = VOID,
  ) {}
}

/** A branch to the nearest block around it that has the label. */
export class Branch {
  constructor(
    readonly opcode: number,
    readonly label: string,
  ) {}
}

// prettier-ignore
export const Op = {
  unreachable: 0x00, block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, br: 0x0c, brIf: 0x0d, call: 0x10, callIndirect: 0x11,
  drop: 0x1a, localGet: 0x20, localSet: 0x21, i32Const: 0x41, f64Const: 0x44, i32Eqz: 0x45, i32Clz: 0x67,
  i32Mul: 0x6c, f64Floor: 0x9c, i32WrapI64: 0xa7, f64ConvertI32: 0xb7, i64TruncSatF64: [0xfc, 0x06],
  f64x2Splat: [0xfd, 0x14], f64x2FirstLane: [0xfd, 0x21, 0], f64x2Min: [0xfd, 0xf6, 0x01], f64x2Max: [0xfd, 0xf7, 0x01],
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

export function unsupported(what: string): never {
  throw new SyntaxError(`${what} cannot be compiled to WebAssembly`);
}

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

function emit(code: Code, bytes: number[], around: Block[]): number[] {
  if (typeof code === 'number') {
    bytes.push(code);
  } else if (code instanceof Block) {
    bytes.push(code.opcode, code.type);
    around.push(code);
    emit(code.body, bytes, around).push(Op.end);
    around.pop();
  } else if (code instanceof Branch) {
    const place = around.findLastIndex(({ labels }) => labels.includes(code.label));
    if (place < 0) unsupported(`a stray ${code.label}`);
    emit([code.opcode, unsigned(around.length - 1 - place)], bytes, around);
  } else {
    for (let i = 0; i < code.length; i++) {
      const part = code[i];
      if (typeof part === 'number') bytes.push(part);
      else emit(part, bytes, around);
    }
  }
  return bytes;
}

function sized(code: Code): Code {
  const bytes = emit(code, [], []);
  return [unsigned(bytes.length), bytes];
}

const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);

export interface FunctionCode {
  /** How many of the locals, from the first, are its parameters. */
  parameters: number;
  locals: readonly NumberType[];
  result: NumberType | typeof VOID;
  body: Code;
}

/** A module that imports `arena.memory`, and `arena.routines` if asked to, and exports its last function as `run`. */
export function moduleBytes(
  functions: readonly FunctionCode[],
  importsTable = false,
): Uint8Array<ArrayBuffer> {
  const list = (entries: readonly Code[]): Code => [unsigned(entries.length), entries];
  const section = (id: number, entries: readonly Code[]): Code => [id, sized(list(entries))];
  const signature = ({ parameters, locals, result }: FunctionCode): Code => [
    0x60,
    list(locals.slice(0, parameters)),
    list(result === VOID ? [] : [result]),
  ];
  const definition = ({ parameters, locals, body }: FunctionCode): Code =>
    sized([list(locals.slice(parameters).map((type) => [1, type])), body, Op.end]);
  const memory = [name('arena'), name('memory'), 0x02, 0, 0];
  const table = [name('arena'), name('routines'), 0x01, 0x70, 0, 0];
  const module = [
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    // Type 0 is that of a routine.
    section(1, [[0x60, 0, 0], ...functions.map(signature)]),
    section(2, importsTable ? [memory, table] : [memory]),
    section(
      3,
      functions.map((_, i) => i + 1),
    ),
    section(7, [[name('run'), 0x00, functions.length - 1]]),
    section(10, functions.map(definition)),
  ];
  return new Uint8Array(emit(module, [], []));
}
