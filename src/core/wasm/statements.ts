// Compiles statements.
import type { Scope } from './context.js';
import { Block, Branch, type Code, I32, Op, VOID } from './encoding.js';
import { known, value } from './expressions.js';
import { binary } from './operators.js';
import type { Statement, StatementOf } from './syntax.js';
import { codeAs, Computed, Fixed, Known, Sum, typeOf, type Value } from './values.js';

export function statements(scope: Scope, nodes: readonly Statement[]): Code[] {
  const code: Code[] = [];
  for (let i = 0; i < nodes.length; i++) append(code, statement(scope, nodes[i]));
  return code;
}

/** Most statements come to nothing, once what is known has been taken into account. */
export function append(code: Code[], more: Code): void {
  if (!Array.isArray(more) || more.length > 0) code.push(more);
}

function statement(scope: Scope, node: Statement): Code {
  switch (node.type) {
    case 'expression':
      return effectOf(value(scope, node.expression));
    case 'if':
      return conditional(scope, node);
    case 'declaration':
      return declare(scope, node.name, value(scope, node.first), node.isConstant);
    case 'block':
      return scope.context.withTemporaries(() => statements(scope.inner(), node.body));
    case 'return':
      return returning(scope, node.result && value(scope, node.result));
    case 'labelled':
      return new Block(Op.block, [node.label], statement(scope, node.body));
    case 'for':
      return loop(scope.inner(), node);
    case 'each':
      return unrolled(scope, node);
    case 'switch':
      return cases(scope, node);
    case 'branch':
      return new Branch(Op.br, node.label);
  }
}

function effectOf(result: Value): Code {
  return result instanceof Known ? [] : result.type === VOID ? result.code : [result.code, Op.drop];
}

/** A variable is an integer or a double, by its first value. */
export function declare(scope: Scope, name: string, first: Value, isConstant = true): Code {
  if (isConstant && first instanceof Sum) {
    const code = declare(scope, name, first.base);
    scope.define(name, new Sum(scope.find(name) as Fixed, first.addend));
    return code;
  }
  if (isConstant && (first instanceof Known || first instanceof Fixed)) {
    scope.define(name, first);
    return [];
  }
  const local = scope.context.newLocal(typeOf(first));
  scope.define(name, isConstant ? new Fixed(local.type, local.code) : local);
  return local.store(codeAs(first, local.type));
}

export function returning({ returns }: Scope, result: Value | null): Code {
  const code: Code[] = [];
  returns.push({ result, code });
  return [code];
}

function conditional(scope: Scope, node: StatementOf<'if'>): Code {
  const test = value(scope, node.test);
  if (test instanceof Known) {
    const chosen = test.value ? node.then : node.otherwise;
    return chosen ? statement(scope, chosen) : [];
  }
  const consequent = statement(scope, node.then);
  if (node.otherwise) {
    return [codeAs(test, I32), new Block(Op.if, [], [consequent, Op.else, statement(scope, node.otherwise)])];
  }
  if (consequent instanceof Branch) return test.branch(true, consequent.label);
  return new Block(Op.block, ['if'], [test.branch(false, 'if'), consequent]);
}

function loop(scope: Scope, node: StatementOf<'for'>): Code {
  const start = statement(scope, node.start);
  const test = node.test ? value(scope, node.test) : new Known(true);
  if (test instanceof Known && !test.value) return start;
  const round = [
    test instanceof Computed ? test.branch(false, 'break') : [],
    new Block(Op.block, ['continue'], statement(scope, node.body)),
    node.update ? effectOf(value(scope, node.update)) : [],
    new Branch(Op.br, 'again'),
  ];
  return [start, new Block(Op.block, ['break'], new Block(Op.loop, ['again'], round))];
}

/** A loop over a known list is written out, once for each item. It has no `break` or `continue` of its own. */
function unrolled(scope: Scope, { name, list, body }: StatementOf<'each'>): Code {
  return (known(scope, list) as unknown[]).map((item) => {
    const inner = scope.inner();
    inner.define(name, new Known(item));
    return statement(inner, body);
  });
}

/** Each case follows the end of a block, and the innermost block chooses among them. */
function cases(scope: Scope, node: StatementOf<'switch'>): Code {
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
    subject.store(codeAs(value(scope, node.subject), I32)),
    search(numbers.filter((number) => number !== 'default').sort((a, b) => a - b)),
  ];
  const nested = node.cases.reduce(
    (before: Code, { body }, i): Code => [
      new Block(Op.block, [`case ${numbers[i]}`], before),
      statements(scope, body),
    ],
    choose,
  );
  return new Block(Op.block, ['break'], nested);
}
