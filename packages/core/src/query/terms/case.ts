import { QueryError } from '../../errors/errors.js';
import type { SqlNode } from '../../sql/tree.js';
import type { Scalar } from '../rows/row-types.js';
import { equals } from './comparisons.js';
import { unify } from './conversions.js';
import { type ConditionLike, Expression } from './expression.js';
import type { Operand } from './operand-types.js';
import { conditionNode, nodeOf } from './operands.js';
import type { Subquery, Typed, ValueOfOperand } from './term.js';

type Result = Scalar | null | Typed<unknown> | Subquery;

/** A CASE that is still open. `Test` is what `when` takes, and `R` the results so far. */
export class Case<Test, R> {
  readonly #toCondition: (test: unknown) => SqlNode;
  readonly #conditions: readonly SqlNode[];
  readonly #results: readonly unknown[];

  /** @internal */
  constructor(
    toCondition: (test: unknown) => SqlNode,
    conditions: readonly SqlNode[] = [],
    results: readonly unknown[] = [],
  ) {
    this.#toCondition = toCondition;
    this.#conditions = conditions;
    this.#results = results;
  }

  /** The first branch that matches gives the result. */
  when<const X extends Result>(test: Test, result: X): Case<Test, R | ValueOfOperand<X>> {
    return new Case(this.#toCondition, [...this.#conditions, this.#toCondition(test)], [...this.#results, result]);
  }

  /** Ends the CASE with the result for all other rows, which may be null. */
  else<const X extends Result>(result: X): Expression<R | ValueOfOperand<X>> {
    if (this.#conditions.length === 0) throw new QueryError('A CASE needs at least one when().');
    const results = unify([...this.#results, result], 'CASE');
    return new Expression({
      kind: 'case',
      conditions: this.#conditions,
      results,
      type: results[0].type,
      nullable: results.some(({ nullable }) => nullable),
    });
  }
}

/**
 * Picks a result by conditions.
 *
 * @example
 * caseWhen(b.year.lt(1980), 'old').when(b.year.lt(2000), 'recent').else('new');
 */
export function caseWhen<const X extends Result>(
  condition: ConditionLike,
  result: X,
): Case<ConditionLike, ValueOfOperand<X>> {
  return new Case<ConditionLike, never>(conditionNode).when(condition, result);
}

/**
 * Picks a result by a value. A branch for null matches null.
 *
 * @example
 * caseOf(b.status).when('draft', 0).when('sent', 1).else(null);
 */
export function caseOf<T>(subject: Typed<T>): Case<Operand<T> | null, never> {
  const node = nodeOf(subject);
  if (!node) throw new QueryError('caseOf() takes an expression, such as b.status.');
  return new Case((test) => equals(node, test));
}
