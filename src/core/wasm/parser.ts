// Parses the part of JavaScript that can be compiled, as tsc and bundlers write it. A full parser takes a twelfth of a
// short run's time, since it is never warm.
import { unsupported } from './encoding.js';
import type { Expression, FunctionSyntax, Statement, StatementOf } from './syntax.js';

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const TOKEN =
  /\.?\d[\w.]*|[\w$]+|'[^']*'|"[^"]*"|[=!]==|=>|&&|\|\||\+\+|--|\*\*|(?:<<|>>>?|[-+*/%&|^<>=!])=?|\S/g;

/** From the loosest to the tightest. */
const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '=== !==', '< > <= >=', '<< >>', '+ -', '* / %', '**'].flatMap((level, i) =>
    level.split(' ').map((operator) => [operator, i + 1] as const),
  ),
);
const ASSIGNMENT = /^(?:<<|>>|[-+*/%&|^])?=$/;
const NAME = /^[a-zA-Z_$]/;
const WORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const NOTHING: Statement = { type: 'block', body: [] };

export function parseStatements(source: string): Statement[] {
  return new Parser(`{${source}\n}`).block();
}

/** A function's declaration, or an arrow function. */
export function parseFunction(source: string): FunctionSyntax {
  return new Parser(source).function();
}

class Parser {
  private readonly tokens: string[];
  private at = 0;

  constructor(source: string) {
    this.tokens = source.replace(COMMENT, ' ').match(TOKEN) ?? [];
  }

  function(): FunctionSyntax {
    if (this.take('function')) this.name();
    const parameters = this.take('(') ? this.listOf(() => this.name()) : [this.name()];
    const hasBlock = !this.take('=>') || this.tokens[this.at] === '{';
    return { parameters, body: hasBlock ? this.block() : [{ type: 'return', result: this.expression() }] };
  }

  block(): Statement[] {
    const body: Statement[] = [];
    for (this.expect('{'); !this.take('}');) body.push(this.statement());
    return body;
  }

  private statement(): Statement {
    const word = this.tokens[this.at];
    if (word === '{') return { type: 'block', body: this.block() };
    if (this.tokens[this.at + 1] === ':') {
      this.at += 2;
      return { type: 'labelled', label: word, body: this.statement() };
    }
    if (word === 'if') {
      const test = this.headed();
      return {
        type: 'if',
        test,
        then: this.statement(),
        otherwise: this.take('else') ? this.statement() : null,
      };
    }
    if (word === 'for') return this.loop();
    if (word === 'switch') return this.cases();
    const simple = this.simpleStatement();
    if (this.tokens[this.at] !== '}') this.expect(';');
    return simple;
  }

  private simpleStatement(): Statement {
    const word = this.tokens[this.at];
    const isLast = this.tokens[this.at + 1] === ';' || this.tokens[this.at + 1] === '}';
    if (word === ';') return NOTHING;
    if (!['const', 'let', 'return', 'break', 'continue'].includes(word))
      return { type: 'expression', expression: this.expression() };
    this.at++;
    if (word === 'return') return { type: 'return', result: isLast ? null : this.expression() };
    if (word === 'continue' || word === 'break')
      return { type: 'branch', label: isLast || word === 'continue' ? word : this.name() };
    const name = this.name();
    this.expect('=');
    return { type: 'declaration', isConstant: word === 'const', name, first: this.expression() };
  }

  private loop(): Statement {
    this.at++;
    this.expect('(');
    if (this.tokens[this.at + 2] === 'of') {
      const name = this.tokens[this.at + 1];
      this.at += 3;
      return { type: 'each', name, list: this.expressionUpTo(')'), body: this.statement() };
    }
    const start = this.statement();
    const test = this.take(';') ? null : this.expressionUpTo(';');
    const update = this.take(')') ? null : this.expressionUpTo(')');
    return { type: 'for', start, test, update, body: this.statement() };
  }

  private cases(): Statement {
    const node: StatementOf<'switch'> = { type: 'switch', subject: this.headed(), cases: [] };
    for (this.expect('{'); !this.take('}');) {
      if (this.take('case')) node.cases.push({ test: this.expressionUpTo(':'), body: [] });
      else if (this.take('default') && this.take(':')) node.cases.push({ test: null, body: [] });
      else node.cases[node.cases.length - 1].body.push(this.statement());
    }
    return node;
  }

  /** The expression in brackets after a keyword. */
  private headed(): Expression {
    this.at++;
    this.expect('(');
    return this.expressionUpTo(')');
  }

  private expressionUpTo(end: string): Expression {
    const expression = this.expression();
    this.expect(end);
    return expression;
  }

  private expression(): Expression {
    const left = this.binary(0);
    if (this.take('?'))
      return { type: 'choice', test: left, first: this.expressionUpTo(':'), second: this.expression() };
    if (!ASSIGNMENT.test(this.tokens[this.at])) return left;
    return {
      type: 'assignment',
      operator: this.tokens[this.at++].slice(0, -1),
      left,
      right: this.expression(),
    };
  }

  /** Takes in the operators that bind more tightly than `outer`. */
  private binary(outer: number): Expression {
    for (let left = this.operand(); ;) {
      const operator = this.tokens[this.at];
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence <= outer) return left;
      this.at++;
      const right = this.binary(operator === '**' ? precedence - 1 : precedence);
      left = { type: precedence <= 2 ? 'logical' : 'binary', operator, left, right };
    }
  }

  private operand(): Expression {
    const first = this.tokens[this.at++];
    if (first === '!' || first === '-' || first === '~')
      return { type: 'unary', operator: first, operand: this.operand() };
    for (let object = first === '(' ? this.expressionUpTo(')') : atom(first); ;) {
      const next = this.tokens[this.at++];
      if (next === '.') object = { type: 'field', object, name: this.name() };
      else if (next === '[') object = { type: 'element', object, index: this.expressionUpTo(']') };
      else if (next === '(')
        object = { type: 'call', callee: object, given: this.listOf(() => this.expression()) };
      else if (next === '++' || next === '--')
        return { type: 'assignment', operator: next[0], left: object, right: { type: 'literal', value: 1 } };
      else {
        this.at--;
        return object;
      }
    }
  }

  /** What follows an opening bracket. */
  private listOf<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(')')) {
      items.push(item());
      if (this.tokens[this.at] !== ')') this.expect(',');
    }
    return items;
  }

  private name(): string {
    return NAME.test(this.tokens[this.at] ?? '') ? this.tokens[this.at++] : this.refuse();
  }

  private take(token: string): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private expect(token: string): void {
    if (!this.take(token)) this.refuse();
  }

  private refuse(): never {
    return unsupported(`"${this.tokens.slice(Math.max(0, this.at - 6), this.at + 2).join(' ')}"`);
  }
}

function atom(token = ''): Expression {
  if (WORDS.has(token)) return { type: 'literal', value: WORDS.get(token) };
  if (NAME.test(token)) return { type: 'name', name: token };
  if (/^['"]./.test(token)) return { type: 'literal', value: token.slice(1, -1) };
  const value = Number(token.replaceAll('_', ''));
  return token === '' || Number.isNaN(value) ? unsupported(`"${token}"`) : { type: 'literal', value };
}
