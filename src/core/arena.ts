const WASM_PAGE = 65_536;

export type Table = Uint8Array | Int32Array | Float64Array;

interface TableType<Made extends Table> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Made;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Made;
}

/** Makes the typed arrays that generated WebAssembly shares with the rest of a machine. */
export class Arena {
  /** For a machine that runs no generated code: its arrays are ordinary ones. */
  static readonly NONE = new Arena(null);

  private used = 0;

  private constructor(readonly memory: WebAssembly.Memory | null) {}

  /** Pages that are never touched cost nothing, so `bytes` may be generous. */
  static ofSize(bytes: number): Arena {
    try {
      return new Arena(new WebAssembly.Memory({ initial: Math.ceil(bytes / WASM_PAGE) }));
    } catch {
      // A cap on address space leaves no room for it. The plain path still works.
      return Arena.NONE;
    }
  }

  table<Made extends Table>(type: TableType<Made>, length: number): Made {
    if (this.memory === null) return new type(length);
    const table = new type(this.memory.buffer, this.used, length);
    this.used += Math.ceil(table.byteLength / 8) * 8;
    return table;
  }

  copy<Made extends Table>(type: TableType<Made>, from: Table): Made {
    const table = this.table(type, from.length);
    table.set(from);
    return table;
  }
}
