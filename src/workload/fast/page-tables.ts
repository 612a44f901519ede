// The running job's page tables, where generated code can reach them. As the monitor loads the relabeling
// registers on a switch, this takes a job's tables into the arena, and the job's space points there until another
// job's turn.
import type { Arena, Table } from '../../core/arena.js';
import type { AddressSpace } from '../address-space.js';

export interface Tables {
  readable: Int32Array;
  writable: Int32Array;
  lastUse: Float64Array;
  uses: Float64Array;
  dirty: Uint8Array;
}

export const BYTES_PER_PAGE = 25;

export class PageTables {
  readonly tables: Tables;

  private holder: { space: AddressSpace; own: Tables } | null = null;

  constructor(arena: Arena, pages: number) {
    this.tables = {
      readable: arena.table(Int32Array, pages),
      writable: arena.table(Int32Array, pages),
      lastUse: arena.table(Float64Array, pages),
      uses: arena.table(Float64Array, pages),
      dirty: arena.table(Uint8Array, pages),
    };
  }

  load(space: AddressSpace): void {
    if (this.holder?.space === space) return;
    if (this.holder !== null) move(this.holder.space, this.holder.own);
    this.holder = { space, own: move(space, this.tables) };
  }
}

/** Copies a space's tables into others and points it at those. Returns the ones that it had. */
function move(space: AddressSpace, to: Tables): Tables {
  const { map, lastUse, uses, dirty } = space;
  const { readable, writable } = map;
  map.readable = filled(to.readable, readable);
  map.writable = filled(to.writable, writable);
  space.lastUse = filled(to.lastUse, lastUse);
  space.uses = filled(to.uses, uses);
  space.dirty = filled(to.dirty, dirty);
  return { readable, writable, lastUse, uses, dirty };
}

function filled<Made extends Table>(table: Made, from: Made): Made {
  table.set(from);
  return table;
}
