import type { RelationModel } from '../metadata/model.js';
import { COUNT_ROWS, exists, logic, negate, ONE, TRUE } from '../sql/nodes.js';
import type { Select, SqlNode } from '../sql/tree.js';
import { BASIC } from '../types/resolve-type.js';
import { type Condition, Expression } from './expression.js';
import { filterNode } from './filter.js';
import { ownerKeySource, Place, relates } from './place.js';
import type { Collection } from './row-types.js';

/** A to-many relation of a row. Each use is a subquery, so it never multiplies the rows of its parent. */
export class Members implements Collection<unknown> {
  readonly #owner: Place;
  readonly #relation: RelationModel;

  constructor(owner: Place, relation: RelationModel) {
    this.#owner = owner;
    this.#relation = relation;
  }

  some(...filter: unknown[]): Condition {
    return new Expression(exists(this.#select(ONE, (member) => optionalFilter(member, filter))));
  }

  none(...filter: unknown[]): Condition {
    return new Expression(negate(exists(this.#select(ONE, (member) => optionalFilter(member, filter)))));
  }

  every(filter: unknown): Condition {
    return new Expression(negate(exists(this.#select(ONE, (member) => negate(filterNode(member, filter))))));
  }

  count(...filter: unknown[]): Expression<number> {
    const select = this.#select(COUNT_ROWS, (member) => optionalFilter(member, filter));
    return new Expression({ kind: 'subquery', select, type: BASIC.integer, nullable: false });
  }

  // select … from book where book.author_id = owner.id and (condition)
  #select(column: SqlNode, condition: (member: Place) => SqlNode): Select {
    const member = new Place(this.#relation.target);
    const belongs = relates(this.#relation, this.#owner, ownerKeySource(this.#relation, member));
    return {
      columns: [column],
      from: member.source,
      where: logic('and', [belongs, condition(member)]),
      joins: member.joins,
    };
  }
}

/** A filter that is left out keeps every member. One that is passed as undefined is a mistake. */
function optionalFilter(member: Place, given: readonly unknown[]): SqlNode {
  return given.length === 0 ? TRUE : filterNode(member, given[0]);
}
