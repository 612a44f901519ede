// Compiles a small part of JavaScript to WebAssembly: numbers, typed arrays, records, `if`, `for`, `switch` and calls.
// That is enough for the functions of the instruction table, so the fast path is made from the very code that the
// processor runs, and an opcode's meaning is written once. docs/architecture.md has the rules that such code keeps to.
import { Arena } from '../arena.js';
import { Context, Module, Scope } from './context.js';
import { type Code, constantCode, F64, moduleBytes, Op, VOID } from './encoding.js';
import { callRoutine } from './operators.js';
import { parseStatements } from './parser.js';
import type { ArenaRecord } from './record.js';
import { statements } from './statements.js';

export interface RoutineText {
  source: string;
  /** The functions and constants that the source names, or that a function it calls does. They never vary. */
  library: Record<string, unknown>;
  /** The rest of what it names. Tables and records must lie in the arena. */
  given: Record<string, unknown>;
  /** Records that are kept in locals while it runs, where functions that are not inlined cannot see them. */
  held?: readonly ArenaRecord[];
  /** More of them, whose values are wanted neither before it runs nor after. */
  scratch?: readonly ArenaRecord[];
  /** Functions that are called and not inlined. */
  outOfLine?: readonly unknown[];
  /** The other routines, which it reaches with `callRoutine(place)`. */
  routines?: WebAssembly.Table;
}

let canGenerate: boolean | undefined;

/** An arena of this size, or Arena.NONE where no code can be generated. */
export function arenaForCode(bytes: number): Arena {
  canGenerate ??= isCompilable();
  return canGenerate ? Arena.ofSize(bytes) : Arena.NONE;
}

function isCompilable(): boolean {
  // A minifier renames functions and what they refer to, and their text can then not be compiled.
  if (typeof WebAssembly === 'undefined' || !String(buildRoutine).includes('compileRoutine')) return false;
  // Older browsers have WebAssembly without its vector instructions.
  const body = [constantCode(0, F64), Op.f64x2Splat, Op.drop];
  return WebAssembly.validate(moduleBytes([{ parameters: 0, locals: [], result: VOID, body }]));
}

/** Runs of one kind of machine share their modules, and so the optimised code that has been made of them. */
const modules = new Map<string, WebAssembly.Module>();
const MOST_MODULES = 128;

export function buildRoutine(text: RoutineText, { memory }: Arena): () => void {
  const placed = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? `${value.byteOffset}+${value.byteLength}` : value;
  const key = JSON.stringify(text.given, placed) + text.source;
  let module = modules.get(key);
  if (module === undefined) {
    if (modules.size === MOST_MODULES) modules.clear();
    modules.set(key, (module = new WebAssembly.Module(compileRoutine(text))));
  }
  const imports = { arena: { memory, routines: text.routines } } as WebAssembly.Imports;
  return new WebAssembly.Instance(module, imports).exports.run as () => void;
}

function compileRoutine(text: RoutineText): Uint8Array<ArrayBuffer> {
  const { held = [], scratch = [], outOfLine = [] } = text;
  const module = new Module({ Math, Number, Infinity, callRoutine, ...text.library, ...text.given });
  const context = new Context(module);
  for (const callee of outOfLine) module.outOfLine.set(callee, null);
  const loads: Code[] = [];
  const stores: Code[] = [];
  for (const record of [...held, ...scratch]) {
    const places = context.placesOf(record);
    for (const [name, kept] of places) {
      const local = context.newLocal(kept.type);
      places.set(name, local);
      if (!held.includes(record)) continue;
      loads.push(local.store(kept.code));
      stores.push(kept.store(local.code));
    }
  }
  const body = [loads, statements(new Scope(context), parseStatements(text.source)), stores];
  const run = { parameters: 0, locals: context.locals, result: VOID, body } as const;
  return moduleBytes([...module.functions, run], text.routines !== undefined);
}
