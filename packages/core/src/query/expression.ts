import { QueryError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import { compare, inList, isNull, logic, negate } from '../sql/nodes.js';
import type { Comparison, SqlNode } from '../sql/tree.js';
import { BASIC } from '../types/resolve-type.js';
import { mustBeUsed } from './build-context.js';
import { checkOrdered, conditionNode, encodeOperand, nameOf, operandFor, Term } from './operands.js';
import { Ordering, type OrderOptions } from './ordering.js';
import type { Sql } from './sql-tag.js';

/** What an expression of type `T` can be compared with. */
export type Operand<T> = NonNullable<T> | Expression<T | null> | Sql;

/** An expression that is true or false for each row. */
export type Condition = Expression<boolean>;

/** What may stand where a condition is expected. Null counts as false. */
export type ConditionLike = Expression<boolean | null> | Sql;

export interface MatchOptions {
  /** Treats upper and lower case alike, beyond ASCII too. */
  readonly ignoreCase?: boolean;
}

type Text = Expression<string | null>;

declare const VALUE: unique symbol;

/** A value that the database computes for each row, such as a column. */
export class Expression<out T> extends Term {
  declare readonly [VALUE]: T;

  /** @internal */
  constructor(node: SqlNode) {
    super(node);
    if (node.type?.kind === 'boolean') mustBeUsed(this);
  }

  /** `eq(null)` is IS NULL. */
  eq(other: Operand<T> | null): Condition {
    return new Expression(equals(this.#use(), other));
  }

  /** The exact complement of `eq`, so it keeps rows where the value is null. */
  ne(other: Operand<T> | null): Condition {
    return new Expression(negate(equals(this.#use(), other)));
  }

  gt(other: Operand<T>): Condition {
    return this.#compare('>', other);
  }

  gte(other: Operand<T>): Condition {
    return this.#compare('>=', other);
  }

  lt(other: Operand<T>): Condition {
    return this.#compare('<', other);
  }

  lte(other: Operand<T>): Condition {
    return this.#compare('<=', other);
  }

  /** Both ends are included. */
  between(low: Operand<T>, high: Operand<T>): Condition {
    return and(this.gte(low), this.lte(high));
  }

  /** The list is one bound parameter, however long. A null in it matches null; an empty list matches nothing. */
  in(values: readonly (T | null)[] | ReadonlySet<T | null>): Condition {
    return new Expression(isAmong(this.#use(), values));
  }

  /** The exact complement of `in`. */
  notIn(values: readonly (T | null)[] | ReadonlySet<T | null>): Condition {
    return new Expression(negate(isAmong(this.#use(), values)));
  }

  isNull(): Condition {
    return this.eq(null);
  }

  isNotNull(): Condition {
    return this.ne(null);
  }

  /** In the pattern, `%` is any text, `_` is one character, and a backslash escapes the next one. */
  like(this: Text, pattern: string, options?: MatchOptions): Condition {
    return this.#match(pattern, options, (text) => {
      if (text.replace(/\\./gs, '').endsWith('\\'))
        throw new QueryError('A pattern cannot end in a lone backslash. Double it.');
      return text;
    });
  }

  /** Every character of `text` is taken literally. */
  contains(this: Text, text: string, options?: MatchOptions): Condition {
    return this.#match(text, options, (literal) => `%${escapePattern(literal)}%`);
  }

  /** Every character of `text` is taken literally. */
  startsWith(this: Text, text: string, options?: MatchOptions): Condition {
    return this.#match(text, options, (literal) => `${escapePattern(literal)}%`);
  }

  /** Every character of `text` is taken literally. */
  endsWith(this: Text, text: string, options?: MatchOptions): Condition {
    return this.#match(text, options, (literal) => `%${escapePattern(literal)}`);
  }

  /** Nulls come last, unless `nulls` says otherwise. */
  asc(options?: OrderOptions): Ordering {
    return new Ordering(this.#use(), false, options);
  }

  /** Nulls come first, unless `nulls` says otherwise. */
  desc(options?: OrderOptions): Ordering {
    return new Ordering(this.#use(), true, options);
  }

  #use(): SqlNode {
    return Term.take(this) as SqlNode;
  }

  #compare(operator: Comparison, other: unknown): Condition {
    const left = checkOrdered(this.#use());
    return new Expression(compare(left, operator, operandFor(left, other)));
  }

  #match(text: unknown, options: MatchOptions | undefined, toPattern: (text: string) => string): Condition {
    const operand = this.#use();
    if (operand.type?.kind !== 'text') {
      throw new QueryError(`Only text can be matched, and ${nameOf(operand)} has the type '${operand.type?.kind}'.`);
    }
    const pattern = toPattern(encodeOperand(BASIC.text, text, nameOf(operand)) as string);
    const ignoreCase = options?.ignoreCase === true;
    return new Expression({
      kind: 'match',
      operand,
      pattern,
      ignoreCase,
      type: BASIC.boolean,
      nullable: operand.nullable,
    });
  }
}

/** True where every condition is, and so true when there are none. */
export function and(...conditions: readonly ConditionLike[]): Condition {
  return new Expression(logic('and', conditions.map(conditionNode)));
}

/** True where any condition is, and so false when there are none. */
export function or(...conditions: readonly ConditionLike[]): Condition {
  return new Expression(logic('or', conditions.map(conditionNode)));
}

/** Keeps exactly the rows that the condition drops, those with nulls included. */
export function not(condition: ConditionLike): Condition {
  return new Expression(negate(conditionNode(condition)));
}

function equals(left: SqlNode, other: unknown): SqlNode {
  return other === null ? isNull(left) : compare(left, '=', operandFor(left, other));
}

function isAmong(left: SqlNode, values: unknown): SqlNode {
  const { type = BASIC.text } = left;
  const members = listOf(values, nameOf(left));
  const rows = members.filter((member) => member !== null).map((member) => [encodeOperand(type, member, nameOf(left))]);
  const listed = inList([left], rows);
  return rows.length < members.length ? logic('or', [listed, isNull(left)]) : listed;
}

export function listOf(values: unknown, subject: string): unknown[] {
  if (Array.isArray(values) || values instanceof Set) return [...values];
  throw new QueryError(
    `The list for ${subject} is ${sortOf(values)}. Pass an array or a Set, or use whereIf if it may be absent.`,
  );
}

function escapePattern(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
