// Compiles calls, from the source text of the function that is called. Nearly all are inlined.
import { Context, Scope } from './context.js';
import { Block, Branch, type Code, F64, I32, Op, unsupported, VOID } from './encoding.js';
import { known, value } from './expressions.js';
import { callRoutine, INTRINSICS, STAND_INS } from './operators.js';
import { parseFunction } from './parser.js';
import { append, declare, returning, statements } from './statements.js';
import type { Expression, FunctionSyntax } from './syntax.js';
import { codeAs, Computed, Known, Sum, typeOf, type Value } from './values.js';

/** A function whose call, however deeply inlined, breaks out of the statement with this label. */
export function breakOf(label: string): () => never {
  return Object.assign(() => unsupported('a break outside generated code'), { toJSON: () => label, label });
}

const parsedFunctions = new Map<unknown, FunctionSyntax>();

function parsed(callee: unknown): FunctionSyntax {
  let node = parsedFunctions.get(callee);
  if (node === undefined) {
    node = parseFunction(STAND_INS.get(callee) ?? String(callee));
    parsedFunctions.set(callee, node);
  }
  return node;
}

export function call(scope: Scope, calleeNode: Expression, givenNodes: readonly Expression[]): Value {
  const callee = known(scope, calleeNode);
  if (typeof callee !== 'function') return unsupported(`a call of a ${typeof callee}`);
  if ('label' in callee) return new Computed(VOID, new Branch(Op.br, callee.label as string));
  if (callee === callRoutine) return callRoutine(value(scope, givenNodes[0]));

  const { context } = scope;
  const given: Value[] = [];
  const inner = new Scope(context);
  const passing: Code[] = [];
  const isInlined = !INTRINSICS.has(callee) && !context.module.outOfLine.has(callee);
  const parameters = isInlined ? parsed(callee).parameters : [];
  for (let i = 0; i < givenNodes.length; i++) {
    given.push(value(scope, givenNodes[i]));
    // Each parameter takes its local before the next argument is compiled, which could otherwise reuse it.
    if (i < parameters.length) append(passing, declare(inner, parameters[i], given[i]));
  }
  // A function reaches tables and records only through its arguments, so one that is given none can be run now.
  if (given.length > 0 && given.every(isKnownPrimitive))
    return new Known((callee as (...numbers: unknown[]) => unknown)(...given.map((each) => each.value)));
  if (context.module.outOfLine.has(callee)) return callOutOfLine(context, callee, given);
  if (!isInlined) {
    const result = INTRINSICS.get(callee)?.(...given);
    if (result) return result;
    // The arguments wait on the stack, where neither can spoil the other's locals.
    passing.push(given.map((each) => (each instanceof Computed ? each.code : [])));
    passing.push(takeParameters(inner, parsed(callee), given).reverse());
  }
  return functionBody(inner, parsed(callee), passing);
}

function isKnownPrimitive(argument: Value): argument is Known {
  return (
    argument instanceof Known && (typeof argument.value === 'number' || typeof argument.value === 'boolean')
  );
}

/** Gives each computed argument a new local. Returns, for each, the code that fills it from the stack. */
function takeParameters(scope: Scope, { parameters }: FunctionSyntax, given: Value[]): Code[] {
  const fromStack = (each: Value): Value => (each instanceof Known ? each : new Computed(each.type, []));
  return parameters.map((name, i) => declare(scope, name, fromStack(given[i])));
}

/** The function is compiled at its first call. That sets the types of its numbers, and every call must give it the same objects. */
function callOutOfLine({ module }: Context, callee: unknown, given: Value[]): Value {
  const values = given.map((each) => (isKnownPrimitive(each) ? computed(each) : each));
  const passed = values.filter((each) => each instanceof Computed);
  let index = module.outOfLine.get(callee) ?? null;
  if (index === null) {
    const scope = new Scope(new Context(module));
    // Its parameters are the first locals that are declared, and arrive with their values.
    takeParameters(scope, parsed(callee), values);
    const { type: result, code: body } = computed(functionBody(scope, parsed(callee), []));
    index =
      module.functions.push({ parameters: passed.length, locals: scope.context.locals, result, body }) - 1;
    module.outOfLine.set(callee, index);
  }
  const { locals, result } = module.functions[index];
  return new Computed(result, [passed.map((each, i) => codeAs(each, locals[i])), Op.call, index]);
}

function functionBody(scope: Scope, { body }: FunctionSyntax, passing: Code[]): Value {
  const last = body.at(-1);
  const returned = last?.type === 'return' && last.result;
  const steps = statements(scope, returned ? body.slice(0, -1) : body);
  const result = returned ? value(scope, returned) : null;
  const { returns } = scope;
  if (returns.length === 0) {
    append(passing, steps);
    return result === null ? new Computed(VOID, passing) : after(passing, result);
  }

  if (result !== null) steps.push(returning(scope, result));
  const types = returns.map((each) => (each.result === null ? VOID : typeOf(each.result)));
  const type = types.includes(F64) ? F64 : types[0];
  for (const { result, code } of returns)
    code.push(result === null || type === VOID ? [] : codeAs(result, type), new Branch(Op.br, 'return'));
  const block = new Block(Op.block, ['return'], [steps, type === VOID ? [] : Op.unreachable], type);
  return new Computed(type, [passing, block]);
}

/** The value, once the code has run. */
function after(code: Code[], result: Value): Value {
  if (code.length === 0) return result;
  if (result instanceof Sum) return new Sum(new Computed(I32, [code, result.base.code]), result.addend);
  const { type, code: resultCode } = computed(result);
  return new Computed(type, [code, resultCode]);
}

function computed(result: Value): Computed {
  return result instanceof Computed ? result : new Computed(typeOf(result), codeAs(result, typeOf(result)));
}
