// Makes a function that JavaScript can call out of source text, the constants that it names and its variables.
import type { Arena, Table } from '../../core/arena.js';
import { compileStatements } from './compiler.js';
import { Context, Module } from './context.js';
import { type Code, moduleBytes } from './encoding.js';
import { Known, Place } from './values.js';

/**
 * Numbers that outlast a call, and that its caller sets and reads: each name is a place in the table. The routine
 * keeps them in locals while it runs. A name such as `r.a` is the field `a` of a constant `r`.
 */
export interface Variables {
  readonly table: Table;
  readonly places: Readonly<Record<string, number>>;
}

export interface RoutineText {
  source: string;
  /** Tables must lie in the arena. A function's own free names are looked up here too. */
  constants: Record<string, unknown>;
  variables: readonly Variables[];
  /** Functions that are called and not inlined. They return doubles, and cannot see the variables. */
  outOfLine: readonly unknown[];
}

/** Runs of one kind of machine share their modules, and so the optimised code that has been made of them. */
const modules = new Map<string, WebAssembly.Module>();
const MOST_MODULES = 64;

export function buildRoutine(text: RoutineText, { memory }: Arena): () => void {
  const placed = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? value.byteOffset : value;
  const key = JSON.stringify([text.constants, text.variables], placed) + text.source;
  let module = modules.get(key);
  if (module === undefined) {
    if (modules.size === MOST_MODULES) modules.clear();
    modules.set(key, (module = new WebAssembly.Module(compileRoutine(text))));
  }
  return new WebAssembly.Instance(module, { arena: { memory: memory as WebAssembly.Memory } }).exports
    .run as () => void;
}

function compileRoutine({ source, constants, variables, outOfLine }: RoutineText): Uint8Array<ArrayBuffer> {
  const module = new Module();
  const context = new Context(module);
  for (const callee of outOfLine) module.outOfLine.set(callee, null);
  const objects: Record<string, object> = {};
  const loads: Code[] = [];
  const stores: Code[] = [];
  for (const [name, value] of Object.entries({ Math, Number, ...constants }))
    module.globals.define(name, new Known(value));
  for (const { table, places } of variables) {
    for (const [name, index] of Object.entries(places)) {
      const kept = Place.element(table, new Known(index));
      const local = context.newLocal(kept.type);
      loads.push(local.store(kept.code));
      stores.push(kept.store(local.code));
      const [owner, field] = name.split('.');
      if (name === owner) module.globals.define(name, local);
      else
        module.globals.define(
          owner,
          new Known((objects[owner] = { ...(objects[owner] ?? constants[owner]), [field]: local })),
        );
    }
  }
  const body = compileStatements(source, context);
  return moduleBytes([
    ...module.functions,
    { parameters: 0, locals: context.locals, body: [loads, body, stores] },
  ]);
}
