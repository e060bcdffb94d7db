import { QueryError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import { ascending } from '../../sql/nodes.js';
import type { OrderTerm, SqlNode } from '../../sql/tree.js';
import { checkOrdered, nodeOf } from './operands.js';
import { checkOptions } from './options.js';

/** What `asc` and `desc` take. */
export interface OrderOptions {
  /** Where nulls go. Unless given, they sort as the greatest value, on both engines. */
  readonly nulls?: 'first' | 'last';
}

/** An expression with a direction, made by `asc()` or `desc()`. */
export class Ordering {
  readonly #term: OrderTerm;

  /** @internal */
  constructor(node: SqlNode, descending: boolean, options?: OrderOptions) {
    const { nulls = descending ? 'first' : 'last' } = options === undefined ? {} : checkOptions(options, ['nulls']);
    if (nulls !== 'first' && nulls !== 'last') throw new QueryError("nulls is 'first' or 'last'.");
    this.#term = { node: checkOrdered(node), descending, nullsFirst: nulls === 'first' };
  }

  /** @internal The terms of what an `orderBy` callback returned. */
  static terms(returned: unknown): OrderTerm[] {
    return (Array.isArray(returned) ? returned : [returned]).map((item) => {
      if (item instanceof Ordering) return item.#term;
      const node = nodeOf(item);
      if (node) return ascending(checkOrdered(node));
      throw new QueryError(
        `orderBy got ${sortOf(item)}. Return a property, such as b.year or b.year.desc(), or an array of them.`,
      );
    });
  }
}
