// Compiles statements.
import type { AnyNode, ForOfStatement, ForStatement, IfStatement, SwitchStatement } from 'acorn';
import type { Scope } from './context.js';
import { Block, Branch, type Code, I32, Op, unsupported, VOID } from './encoding.js';
import { known, value } from './expressions.js';
import { binary } from './operators.js';
import { codeAs, Computed, Fixed, Known, Sum, typeOf, type Value } from './values.js';

export function statements(scope: Scope, nodes: readonly AnyNode[]): Code[] {
  const code: Code[] = [];
  for (let i = 0; i < nodes.length; i++) append(code, statement(scope, nodes[i]));
  return code;
}

/** Most statements come to nothing, once what is known has been taken into account. */
export function append(code: Code[], more: Code): void {
  if (!Array.isArray(more) || more.length > 0) code.push(more);
}

function statement(scope: Scope, node: AnyNode | null | undefined): Code {
  switch (node?.type) {
    case 'ExpressionStatement':
      return statement(scope, node.expression);
    case 'IfStatement':
      return conditional(scope, node);
    case 'VariableDeclaration':
      if (node.declarations.length > 1) unsupported('a declaration of several variables');
      return declare(scope, node.declarations[0].id, value(scope, node.declarations[0].init), node.kind);
    case 'BlockStatement':
      return scope.context.withTemporaries(() => statements(scope.inner(), node.body));
    case 'ReturnStatement':
      return returning(scope, node.argument ? value(scope, node.argument) : null);
    case 'LabeledStatement':
      return new Block(Op.block, [node.label.name], statement(scope, node.body));
    case 'ForStatement':
      return loop(scope.inner(), node);
    case 'ForOfStatement':
      return unrolled(scope, node);
    case 'SwitchStatement':
      return cases(scope, node);
    case 'BreakStatement':
      return new Branch(Op.br, node.label?.name ?? 'break');
    case 'ContinueStatement':
      return node.label ? unsupported('a labelled continue') : new Branch(Op.br, 'continue');
    case undefined:
    case 'EmptyStatement':
      return [];
    default: {
      const result = value(scope, node);
      return result instanceof Known ? [] : result.type === VOID ? result.code : [result.code, Op.drop];
    }
  }
}

/** A variable is an integer or a double, by its first value. */
export function declare(scope: Scope, name: AnyNode, first: Value, kind: string): Code {
  if (name.type !== 'Identifier') unsupported(name.type);
  const isConstant = kind === 'const';
  if (isConstant && first instanceof Sum) {
    const code = declare(scope, name, first.base, kind);
    scope.define(name.name, new Sum(scope.find(name.name) as Fixed, first.addend));
    return code;
  }
  if (isConstant && (first instanceof Known || first instanceof Fixed)) {
    scope.define(name.name, first);
    return [];
  }
  const local = scope.context.newLocal(typeOf(first));
  scope.define(name.name, isConstant ? new Fixed(local.type, local.code) : local);
  return local.store(codeAs(first, local.type));
}

export function returning({ returns }: Scope, result: Value | null): Code {
  const code: Code[] = [];
  returns.push({ result, code });
  return [code];
}

function conditional(scope: Scope, node: IfStatement): Code {
  const test = value(scope, node.test);
  if (test instanceof Known) return statement(scope, test.value ? node.consequent : node.alternate);
  const consequent = statement(scope, node.consequent);
  if (node.alternate) {
    return [codeAs(test, I32), new Block(Op.if, [], [consequent, Op.else, statement(scope, node.alternate)])];
  }
  if (consequent instanceof Branch) return test.branch(true, consequent.label);
  return new Block(Op.block, ['if'], [test.branch(false, 'if'), consequent]);
}

function loop(scope: Scope, node: ForStatement): Code {
  const start = statement(scope, node.init);
  const test = node.test ? value(scope, node.test) : new Known(true);
  if (test instanceof Known && !test.value) return start;
  const round = [
    test instanceof Computed ? test.branch(false, 'break') : [],
    new Block(Op.block, ['continue'], statement(scope, node.body)),
    statement(scope, node.update),
    new Branch(Op.br, 'again'),
  ];
  return [start, new Block(Op.block, ['break'], new Block(Op.loop, ['again'], round))];
}

/** A loop over a known list is written out, once for each item. It has no `break` or `continue` of its own. */
function unrolled(scope: Scope, { left, right, body }: ForOfStatement): Code {
  if (left.type !== 'VariableDeclaration') unsupported(left.type);
  return (known(scope, right) as unknown[]).map((item) => {
    const inner = scope.inner();
    declare(inner, left.declarations[0].id, new Known(item), 'const');
    return statement(inner, body);
  });
}

/** Each case follows the end of a block, and the innermost block chooses among them. */
function cases(scope: Scope, node: SwitchStatement): Code {
  const numbers = node.cases.map(({ test }) => (test ? Number(known(scope, test)) : 'default'));
  const subject = scope.context.newLocal(I32);
  const compare = (operator: string, number: number): Computed =>
    binary(operator, subject, new Known(number)) as Computed;
  // A search by comparisons, since some processors predict those far better than a jump through a table.
  const search = (among: number[]): Code => {
    if (among.length <= 3) {
      const tries = among.map((number) => compare('===', number).branch(true, `case ${number}`));
      return [tries, new Branch(Op.br, numbers.includes('default') ? 'case default' : 'break')];
    }
    const half = among.length >> 1;
    const lower = new Block(Op.if, [], search(among.slice(0, half)));
    return [compare('<', among[half]).code, lower, search(among.slice(half))];
  };
  const choose: Code = [
    subject.store(codeAs(value(scope, node.discriminant), I32)),
    search(numbers.filter((number) => number !== 'default').sort((a, b) => a - b)),
  ];
  const nested = node.cases.reduce(
    (before: Code, { consequent }, i): Code => [
      new Block(Op.block, [`case ${numbers[i]}`], before),
      statements(scope, consequent),
    ],
    choose,
  );
  return new Block(Op.block, ['break'], nested);
}
