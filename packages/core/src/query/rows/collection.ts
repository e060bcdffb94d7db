import type { RowCallback } from '../../metadata/declarations.js';
import type { RelationModel } from '../../metadata/model.js';
import { exists, negate } from '../../sql/nodes.js';
import { BASIC } from '../../types/resolve-type.js';
import { buildSubquery } from '../build/build-select.js';
import { counting, probing } from '../build/derived-selects.js';
import { Query } from '../query.js';
import { narrowedToClass, type QuerySpec, SpecifiedQuery, specOf, withClause } from '../spec.js';
import { type Condition, Expression } from '../terms/expression.js';
import type { BuiltSubquery } from '../terms/term.js';
import { filterNode } from './filter.js';
import type { Place } from './place.js';

export function membersOf(owner: Place, relation: RelationModel): object {
  return new Members(specOf({ kind: 'members', owner, relation }));
}

/** A to-many relation of a row. Each use is a subquery, so it never multiplies the rows of its parent. */
class Members extends SpecifiedQuery<unknown> {
  some(...filter: unknown[]): Condition {
    return new Expression(exists(probing(buildSubquery(this.#narrowed(filter)).select)));
  }

  none(...filter: unknown[]): Condition {
    return new Expression(negate(exists(probing(buildSubquery(this.#narrowed(filter)).select))));
  }

  every(filter: unknown): Condition {
    return this.none((row: unknown) => new Expression(negate(filterNode([row], filter))));
  }

  count(...filter: unknown[]): Expression<number> {
    const select = counting(buildSubquery(this.#narrowed(filter)).select);
    return new Expression({ kind: 'subquery', select, type: BASIC.integer, nullable: false });
  }

  where(filter: unknown): Members {
    return new Members(withClause(this.spec, 'filters', filter));
  }

  ofType(subclass: unknown): Members {
    return new Members(narrowedToClass(this.spec, subclass));
  }

  orderBy(order: RowCallback): Members {
    return new Members(withClause(this.spec, 'orders', order));
  }

  limit(count: number): Members {
    return new Members({ ...this.spec, limit: { count } });
  }

  offset(count: number): Members {
    return new Members({ ...this.spec, offset: { count } });
  }

  select(projection: RowCallback): object {
    return new Query({ ...this.spec, projection: { given: projection, rowCount: 1 } }, undefined);
  }

  asSubquery(): BuiltSubquery {
    return buildSubquery(this.spec);
  }

  /** A filter that is left out keeps every member. One that is passed as undefined is a mistake. */
  #narrowed(given: readonly unknown[]): QuerySpec {
    const { spec } = this;
    // "Some of the first three" tests those three, and not the first three that pass.
    const members = spec.limit || spec.offset ? specOf({ kind: 'query', spec }) : spec;
    return given.length === 0 ? spec : withClause(members, 'filters', given[0]);
  }
}
