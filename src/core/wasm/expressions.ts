// Compiles expressions. What is known while compiling stays known, and what it rules out is left out.
import type { Table } from '../arena.js';
import { call } from './calls.js';
import type { Scope } from './context.js';
import { I32, unsupported, VOID } from './encoding.js';
import { binary, choice, Logical, unary } from './operators.js';
import { ArenaRecord } from './record.js';
import type { Expression } from './syntax.js';
import { codeAs, Computed, Known, Place, type Value } from './values.js';

export function value(scope: Scope, node: Expression): Value {
  switch (node.type) {
    case 'name':
      return scope.find(node.name);
    case 'field':
      return field(scope, known(scope, node.object), node.name);
    case 'binary':
      return binary(node.operator, value(scope, node.left), value(scope, node.right));
    case 'literal':
      return new Known(node.value);
    case 'call':
      return scope.context.withTemporaries(() => call(scope, node.callee, node.given));
    case 'element': {
      const list = known(scope, node.object) as Table | unknown[];
      if (Array.isArray(list)) return new Known(list[known(scope, node.index) as number]);
      return Place.element(list, value(scope, node.index));
    }
    case 'assignment':
      return assignment(value(scope, node.left), node.operator, value(scope, node.right));
    case 'logical':
      return logical(scope, node.operator === '||', value(scope, node.left), node.right);
    case 'unary':
      return unary(node.operator, value(scope, node.operand));
    case 'choice': {
      const test = value(scope, node.test);
      if (test instanceof Known) return value(scope, test.value ? node.first : node.second);
      return choice(test, value(scope, node.first), value(scope, node.second));
    }
  }
}

export function known(scope: Scope, node: Expression): unknown {
  const found = value(scope, node);
  return found instanceof Known ? found.value : unsupported(`a ${node.type} that is not constant`);
}

function field({ context }: Scope, object: unknown, name: string): Value {
  const place = object instanceof ArenaRecord && context.placesOf(object).get(name);
  return place || new Known((object as Record<string, unknown>)[name]);
}

function logical(scope: Scope, decides: boolean, left: Value, rightNode: Expression): Value {
  if (left instanceof Known) return Boolean(left.value) === decides ? left : value(scope, rightNode);
  const right = value(scope, rightNode);
  if (right instanceof Known && Boolean(right.value) !== decides) return left;
  return new Logical(decides, left, right instanceof Known ? new Computed(I32, codeAs(right, I32)) : right);
}

/** An assignment has no value. */
function assignment(place: Value, operator: string, assigned: Value): Value {
  if (!(place instanceof Place)) return unsupported('an assignment to a constant or a parameter');
  const result = operator === '' ? assigned : binary(operator, place, assigned);
  return new Computed(VOID, place.store(codeAs(result, place.type)));
}
