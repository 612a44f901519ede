// Compiles expressions. What is known while compiling stays known, and what it rules out is left out.
import type { AnyNode, LogicalExpression, MemberExpression } from 'acorn';
import type { Table } from '../arena.js';
import { call } from './calls.js';
import type { Scope } from './context.js';
import { I32, unsupported, VOID } from './encoding.js';
import { binary, choice, Logical, unary } from './operators.js';
import { ArenaRecord } from './record.js';
import { codeAs, Computed, Known, Place, type Value } from './values.js';

export function value(scope: Scope, node: AnyNode | null | undefined): Value {
  switch (node?.type) {
    case 'Identifier':
      return scope.find(node.name);
    case 'MemberExpression':
      return member(scope, node);
    case 'BinaryExpression':
      return binary(node.operator, value(scope, node.left), value(scope, node.right));
    case 'Literal':
      return new Known(node.value);
    case 'CallExpression':
      return scope.context.withTemporaries(() => call(scope, node));
    case 'AssignmentExpression':
      return assignment(value(scope, node.left), node.operator.slice(0, -1), value(scope, node.right));
    case 'UpdateExpression':
      return assignment(value(scope, node.argument), node.operator[0], new Known(1));
    case 'UnaryExpression':
      return unary(node.operator, value(scope, node.argument));
    case 'LogicalExpression':
      return logical(scope, node);
    case 'ConditionalExpression': {
      const test = value(scope, node.test);
      if (test instanceof Known) return value(scope, test.value ? node.consequent : node.alternate);
      return choice(test, value(scope, node.consequent), value(scope, node.alternate));
    }
    default:
      return unsupported(node?.type ?? 'a variable with no first value');
  }
}

export function known(scope: Scope, node: AnyNode): unknown {
  const found = value(scope, node);
  return found instanceof Known ? found.value : unsupported(`a ${node.type} that is not constant`);
}

function member(scope: Scope, node: MemberExpression): Value {
  const object = known(scope, node.object) as Record<string, unknown>;
  if (ArrayBuffer.isView(object) && node.computed)
    return Place.element(object as unknown as Table, value(scope, node.property));
  if (node.computed) return new Known(object[known(scope, node.property) as number]);
  if (node.property.type !== 'Identifier') unsupported('a private field');
  const { name } = node.property;
  if (!(object instanceof ArenaRecord)) return new Known(object[name]);
  return scope.context.held.get(object)?.get(name) ?? object.placeOf(name) ?? new Known(object[name]);
}

function logical(scope: Scope, node: LogicalExpression): Value {
  if (node.operator === '??') unsupported('the operator ??');
  const decides = node.operator === '||';
  const left = value(scope, node.left);
  if (left instanceof Known) return Boolean(left.value) === decides ? left : value(scope, node.right);
  const right = value(scope, node.right);
  if (right instanceof Known && Boolean(right.value) !== decides) return left;
  return new Logical(decides, left, right instanceof Known ? new Computed(I32, codeAs(right, I32)) : right);
}

/** An assignment has no value. */
function assignment(place: Value, operator: string, assigned: Value): Value {
  if (!(place instanceof Place)) return unsupported('an assignment to a constant or a parameter');
  const result = operator === '' ? assigned : binary(operator, place, assigned);
  return new Computed(VOID, place.store(codeAs(result, place.type)));
}
