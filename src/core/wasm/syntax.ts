// The part of JavaScript that can be compiled, as trees.

export type Expression =
  | { type: 'name'; name: string }
  | { type: 'literal'; value: unknown }
  | { type: 'field'; object: Expression; name: string }
  | { type: 'element'; object: Expression; index: Expression }
  | { type: 'call'; callee: Expression; given: Expression[] }
  | { type: 'unary'; operator: string; operand: Expression }
  | { type: 'binary' | 'logical'; operator: string; left: Expression; right: Expression }
  /** `operator` is empty for a plain one. `x++` is `x += 1`, since an assignment has no value. */
  | { type: 'assignment'; operator: string; left: Expression; right: Expression }
  | { type: 'choice'; test: Expression; first: Expression; second: Expression };

export type Statement =
  | { type: 'expression'; expression: Expression }
  | { type: 'declaration'; isConstant: boolean; name: string; first: Expression }
  | { type: 'block'; body: Statement[] }
  | { type: 'if'; test: Expression; then: Statement; otherwise: Statement | null }
  | { type: 'for'; start: Statement; test: Expression | null; update: Expression | null; body: Statement }
  | { type: 'each'; name: string; list: Expression; body: Statement }
  | { type: 'switch'; subject: Expression; cases: { test: Expression | null; body: Statement[] }[] }
  | { type: 'labelled'; label: string; body: Statement }
  /** `label` is `break` or `continue` where it names none. */
  | { type: 'branch'; label: string }
  | { type: 'return'; result: Expression | null };

export type StatementOf<Type extends Statement['type']> = Extract<Statement, { type: Type }>;

export interface FunctionSyntax {
  readonly parameters: string[];
  readonly body: Statement[];
}
