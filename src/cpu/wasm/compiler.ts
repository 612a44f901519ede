// Compiles a small part of JavaScript to WebAssembly: numbers, typed arrays, `if`, `for`, `switch` and calls, which
// are inlined. That is enough for the functions of the instruction table, so the fast path is made from the very
// code that the processor runs, and an opcode's meaning is written once.
//
// A variable is an integer or a double, by its first value. Objects and truth values that are known while
// compiling stay known, and the branches that they rule out are left out.
import {
  type AnyNode,
  type CallExpression,
  type Function as FunctionNode,
  parse,
  parseExpressionAt,
  type SwitchStatement,
} from 'acorn';
import type { Table } from '../../core/arena.js';
import { Context, Scope } from './context.js';
import { type Code, F64, I32, type NumberType, Op, unsigned, VOID } from './encoding.js';
import {
  binary,
  Break,
  codeAs,
  Computed,
  INTRINSICS,
  Known,
  Place,
  STAND_INS,
  typeOf,
  unary,
  unsupported,
  type Value,
  widerType,
} from './values.js';

const SYNTAX = { ecmaVersion: 2022 } as const;
const parsedFunctions = new Map<unknown, FunctionNode>();

export function compileStatements(source: string, context: Context): Code {
  return new Compiler(context, new Scope(context.module.globals)).statements(parse(source, SYNTAX).body);
}

class Compiler {
  constructor(
    private readonly context: Context,
    private readonly scope: Scope,
  ) {}

  statements(nodes: readonly AnyNode[]): Code {
    return nodes.map((node) => this.statement(node));
  }

  private statement(node: AnyNode | null | undefined, label = ''): Code {
    const { context } = this;
    switch (node?.type) {
      case undefined:
      case 'EmptyStatement':
        return [];
      case 'BlockStatement':
        return context.withTemporaries(() =>
          new Compiler(context, new Scope(this.scope)).statements(node.body),
        );
      case 'VariableDeclaration':
        return node.declarations.map(({ id, init }) => this.declare(id, this.value(init)));
      case 'ExpressionStatement':
        return this.statement(node.expression);
      case 'IfStatement': {
        const test = this.value(node.test);
        if (test instanceof Computed && !node.alternate) {
          return this.block(['if'], () => [
            this.branch(node.test, false, 'if'),
            this.statement(node.consequent),
          ]);
        }
        if (test instanceof Known) return this.statement(test.value ? node.consequent : node.alternate);
        const branches = context.inside([], () => [
          this.statement(node.consequent),
          node.alternate ? [Op.else, this.statement(node.alternate)] : [],
        ]);
        return [codeAs(test, I32), Op.if, VOID, branches, Op.end];
      }
      case 'LabeledStatement':
        return this.statement(node.body, node.label.name);
      case 'ForStatement': {
        const start = this.statement(node.init);
        const round = (): Code => [
          node.test ? [this.test(node.test), Op.i32Eqz, Op.brIf, 1] : [],
          node.update
            ? [this.block(['continue'], () => this.statement(node.body)), this.statement(node.update)]
            : this.statement(node.body),
        ];
        return [
          start,
          this.block(['break', label], () => [
            Op.loop,
            VOID,
            context.inside(['continue'], round),
            Op.br,
            0,
            Op.end,
          ]),
        ];
      }
      case 'SwitchStatement':
        return this.block(['break'], () => this.cases(node, node.cases.length));
      case 'BreakStatement':
        return [Op.br, context.depthOf(node.label?.name ?? 'break')];
      case 'ContinueStatement':
        return [Op.br, context.depthOf('continue')];
      case 'ReturnStatement':
        return [
          node.argument ? this.returned(this.value(node.argument)) : [],
          Op.br,
          context.depthOf('return'),
        ];
      default: {
        const value = this.value(node);
        return value instanceof Known ? [] : [value.code, value.type === VOID ? [] : Op.drop];
      }
    }
  }

  private block(labels: readonly string[], body: () => Code): Code {
    return [Op.block, VOID, this.context.inside(labels, body), Op.end];
  }

  /** Goes to the end of the block `label` if the test comes out as `sense`, with no truth value made on the way. */
  private branch(test: AnyNode, sense: boolean, label: string): Code {
    if (test.type !== 'LogicalExpression' || this.value(test.left) instanceof Known) {
      return [this.test(test), sense ? [] : Op.i32Eqz, Op.brIf, this.context.depthOf(label)];
    }
    const decides = test.operator === '||';
    if (decides === sense)
      return [this.branch(test.left, sense, label), this.branch(test.right, sense, label)];
    const decided = `${label} decided`;
    return this.block([decided], () => [
      this.branch(test.left, decides, decided),
      this.branch(test.right, sense, label),
    ]);
  }

  /** The first `count` cases: each follows the end of a block, and the innermost block chooses among them. */
  private cases(node: SwitchStatement, count: number): Code {
    if (count > 0)
      return [
        this.block([], () => this.cases(node, count - 1)),
        this.statements(node.cases[count - 1].consequent),
      ];
    const numbers = node.cases.map(({ test }) => (test ? Number(this.known(test)) : null));
    const otherwise = numbers.includes(null) ? numbers.indexOf(null) : numbers.length;
    const subject = this.context.newLocal(I32);
    // A search by comparisons, since some processors predict those far better than a jump through a table.
    const search = (among: number[], depth: number): Code => {
      const compare = (operator: string, number: number): Code =>
        codeAs(binary(operator, subject, new Known(number)), I32);
      if (among.length > 3) {
        const half = among.length >> 1;
        return [
          compare('<', among[half]),
          Op.if,
          VOID,
          search(among.slice(0, half), depth + 1),
          Op.end,
          search(among.slice(half), depth),
        ];
      }
      const tries = among.map((number) => [
        compare('===', number),
        Op.brIf,
        unsigned(numbers.indexOf(number) + depth),
      ]);
      return [tries, Op.br, unsigned(otherwise + depth)];
    };
    const ascending = numbers.filter((number) => number !== null).sort((a, b) => a - b);
    return [subject.store(this.test(node.discriminant)), search(ascending, 0)];
  }

  private declare(name: AnyNode, value: Value): Code {
    if (name.type !== 'Identifier') unsupported(name.type);
    if (value instanceof Known && typeof value.value !== 'number') {
      this.scope.define(name.name, value);
      return [];
    }
    const local = this.context.newLocal(typeOf(value));
    this.scope.define(name.name, local);
    return local.store(codeAs(value, local.type));
  }

  private returned(value: Value): Code {
    const { returnTypes } = this.context;
    return codeAs(value, (returnTypes[returnTypes.length - 1] ??= typeOf(value)));
  }

  private test(node: AnyNode): Code {
    return codeAs(this.value(node), I32);
  }

  private known(node: AnyNode): unknown {
    const value = this.value(node);
    return value instanceof Known ? value.value : unsupported(`a ${node.type} that is not constant`);
  }

  private value(node: AnyNode | null | undefined): Value {
    switch (node?.type) {
      case 'Literal':
        return new Known(node.value);
      case 'Identifier':
        return this.scope.find(node.name);
      case 'MemberExpression': {
        const object = this.known(node.object);
        if (node.computed) return Place.element(object as Table, this.value(node.property));
        const member =
          node.property.type === 'Identifier'
            ? (object as Record<string, unknown>)[node.property.name]
            : undefined;
        return member instanceof Place ? member : new Known(member);
      }
      case 'UnaryExpression':
        return unary(node.operator, this.value(node.argument));
      case 'BinaryExpression':
        return binary(node.operator, this.value(node.left), this.value(node.right));
      case 'LogicalExpression':
        // The operands are taken as truth values.
        if (node.operator === '&&')
          return this.choice(
            node.left,
            () => this.value(node.right),
            () => new Known(0),
          );
        return this.choice(
          node.left,
          () => new Known(1),
          () => this.value(node.right),
        );
      case 'ConditionalExpression':
        return this.choice(
          node.test,
          () => this.value(node.consequent),
          () => this.value(node.alternate),
        );
      case 'AssignmentExpression':
        return this.assignment(node.left, node.operator.slice(0, -1), this.value(node.right));
      case 'UpdateExpression':
        return this.assignment(node.argument, node.operator[0], new Known(1));
      case 'CallExpression':
        return this.context.withTemporaries(() => this.call(node));
      default:
        return unsupported(node?.type ?? 'a variable with no first value');
    }
  }

  private choice(testNode: AnyNode, ifTrue: () => Value, ifFalse: () => Value): Value {
    const test = this.value(testNode);
    if (test instanceof Known) return test.value ? ifTrue() : ifFalse();
    const [first, second] = this.context.inside([], () => [ifTrue(), ifFalse()]);
    const type = widerType(first, second);
    return new Computed(type, [
      codeAs(test, I32),
      Op.if,
      type,
      codeAs(first, type),
      Op.else,
      codeAs(second, type),
      Op.end,
    ]);
  }

  /** An assignment has no value. */
  private assignment(target: AnyNode, operator: string, value: Value): Value {
    const place = this.value(target);
    if (!(place instanceof Place)) return unsupported('an assignment to a constant');
    return new Computed(
      VOID,
      place.store(codeAs(operator === '' ? value : binary(operator, place, value), place.type)),
    );
  }

  private call(node: CallExpression): Value {
    const { context } = this;
    const callee = this.known(node.callee);
    if (callee instanceof Break) return new Computed(VOID, [Op.br, context.depthOf(callee.label)]);
    const intrinsic = INTRINSICS.get(callee);
    if (intrinsic) return intrinsic(...node.arguments.map((argument) => this.value(argument)));

    const { params, body } = parsedFunctions.get(callee) ?? parseFunction(callee);
    const argument = (_: unknown, i: number): Value => this.value(node.arguments[i]);
    if (context.module.outOfLine.has(callee))
      return this.callOutOfLine(callee, { params, body }, params.map(argument));

    const inner = new Compiler(context, new Scope(context.module.globals));
    // Each parameter takes its local before the next argument is compiled, which could otherwise reuse it.
    const passing = params.map((name, i) => inner.declare(name, argument(name, i)));
    const result = inner.functionBody(body, null);
    return new Computed(result.type, [passing, result.code]);
  }

  /** The function is compiled at its first call, and every call must give it the same known arguments. */
  private callOutOfLine(
    callee: unknown,
    { params, body }: Pick<FunctionNode, 'params' | 'body'>,
    values: Value[],
  ): Value {
    const { module } = this.context;
    const passed = values.filter((value) => value instanceof Computed);
    let index = module.outOfLine.get(callee) ?? null;
    if (index === null) {
      const context = new Context(module);
      const inner = new Compiler(context, new Scope(module.globals));
      // Its parameters are the first locals that are declared, and arrive with their values.
      params.forEach((name, i) => inner.declare(name, values[i]));
      const { code } = inner.functionBody(body, F64);
      index = module.functions.push({ parameters: passed.length, locals: context.locals, body: code }) - 1;
      module.outOfLine.set(callee, index);
    }
    return new Computed(F64, [passed.map(({ code }) => code), Op.call, index]);
  }

  /** @param returnType by default, that of the first `return` */
  private functionBody(body: FunctionNode['body'], returnType: NumberType | null): Computed {
    const { context } = this;
    if (body.type !== 'BlockStatement') {
      const result = this.value(body);
      return result instanceof Known ? new Computed(typeOf(result), codeAs(result, typeOf(result))) : result;
    }
    context.returnTypes.push(returnType);
    const code = context.inside(['return'], () => this.statements(body.body));
    const type = context.returnTypes.pop() ?? VOID;
    return new Computed(type, [Op.block, type, code, type === VOID ? [] : Op.unreachable, Op.end]);
  }
}

function parseFunction(callee: unknown): FunctionNode {
  if (typeof callee !== 'function') unsupported(`a call of a ${typeof callee}`);
  const node = parseExpressionAt(STAND_INS.get(callee) ?? String(callee), 0, SYNTAX) as FunctionNode;
  parsedFunctions.set(callee, node);
  return node;
}
