import { QueryError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import type { ColumnModel, EntityModel, RelationModel } from '../../metadata/model.js';
import { allEqual, columnOf, columnsOf } from '../../sql/nodes.js';
import type { Join, SqlNode, TableSource } from '../../sql/tree.js';
import { leavesOf, shapeOfDerived } from '../shape.js';
import { nodeOf } from '../terms/operands.js';

/** What the places of one source share. Both change as joins are added. */
export interface Scope {
  /** Where a join for a to-one relation goes. */
  joins: Join[];
  /** Whether the source is on the outer side of a join. */
  isOuter: boolean;
}

/** A to-one relation from another place. */
export interface Step {
  readonly from: Place;
  readonly relation: RelationModel;
}

/** An entity among the results of a subquery: a node for each of its columns. */
export interface Outputs {
  readonly nodes: readonly SqlNode[];
  readonly optional: boolean;
}

/**
 * The place of one entity in a select that is being built. Going through a to-one relation gives
 * another place, which joins its table only once a column needs it.
 */
export class Place {
  readonly entity: EntityModel;
  readonly scope: Scope;
  readonly step: Step | undefined;
  readonly outputs: Outputs | undefined;
  #source: TableSource | undefined;
  #onward: Place[] | undefined;

  constructor(
    entity: EntityModel,
    scope: Scope = { joins: [], isOuter: false },
    origin: TableSource | Step | Outputs = { table: entity.table },
  ) {
    this.entity = entity;
    this.scope = scope;
    this.step = 'from' in origin ? origin : undefined;
    this.outputs = 'nodes' in origin ? origin : undefined;
    this.#source = 'table' in origin ? origin : undefined;
  }

  /** Whether there may be no row here. */
  get optional(): boolean {
    if (!this.step) return this.scope.isOuter || !!this.outputs?.optional;
    const { from, relation } = this.step;
    return from.optional || relation.keyHolder !== 'self' || relation.foreignKey.clearable.length > 0;
  }

  get source(): TableSource {
    if (this.#source) return this.#source;
    const { from, relation } = this.step as Step;
    const source = { table: this.entity.table };
    const via = settling({ from, relation });
    // A left join, so that a dangling foreign key cannot hide its row from a sort or an `or`.
    this.scope.joins.push({ kind: 'left', source, on: relates(relation, from, source), via });
    this.#source = source;
    return source;
  }

  column(column: ColumnModel): SqlNode {
    if (this.outputs) return inScope(this.outputs.nodes[column.index], this.scope);
    if (this.step?.relation.keyHolder === 'self') {
      const { columns, clearable } = this.step.relation.foreignKey;
      const part = this.entity.table.key.indexOf(column);
      // The foreign key holds the same value, unless it is composite and may be half null.
      if (part >= 0 && (columns.length === 1 || clearable.length === 0)) return this.step.from.column(columns[part]);
    }
    const { source } = this;
    return columnOf(
      source,
      source.table.columns[column.index],
      column.nullable || this.step !== undefined || this.scope.isOuter,
    );
  }

  columns(columns: readonly ColumnModel[]): SqlNode[] {
    return columns.map((column) => this.column(column));
  }

  key(): SqlNode[] {
    return this.columns(this.entity.table.key);
  }

  through(relation: RelationModel): Place {
    this.#onward ??= [];
    this.#onward[relation.index] ??= new Place(relation.target, this.scope, { from: this, relation });
    return this.#onward[relation.index];
  }
}

/** The property under which a callback's row keeps its place. A symbol, so that no mapped name can collide with it. */
export const PLACE = Symbol('place');

export function placeOf(row: unknown): Place | undefined {
  return typeof row === 'object' && row !== null ? (row as { [PLACE]?: Place })[PLACE] : undefined;
}

export function inScope(node: SqlNode, { isOuter }: Scope): SqlNode {
  return isOuter && (!node.nullable || node.isRequired) ? { ...node, nullable: true, isRequired: false } : node;
}

/** The condition that a row of `source` belongs to `from`. For a many-to-many, `source` is the link table. */
export function relates({ keyHolder, foreignKey }: RelationModel, from: Place, source: TableSource): SqlNode {
  return keyHolder === 'self'
    ? allEqual(columnsOf(source, source.table.key), from.columns(foreignKey.columns))
    : allEqual(columnsOf(source, foreignKey.columns), from.key());
}

/** The values that settle which row a to-one relation leads to. */
export function settling({ from, relation }: Step): SqlNode[] {
  return relation.keyHolder === 'self' ? from.columns(relation.foreignKey.columns) : from.key();
}

/** Joins a many-to-many's link table to the place of its members. Returns the source that holds the owner's key. */
export function ownerKeySource({ onwardKey }: RelationModel, members: Place): TableSource {
  if (!onwardKey) return members.source;
  const link = { table: onwardKey.table };
  members.scope.joins.push({
    kind: 'inner',
    source: link,
    on: allEqual(columnsOf(link, onwardKey.columns), members.key()),
  });
  return link;
}

/** The nodes of a GROUP BY or a PARTITION BY. A whole row stands for its key. */
export function groupingNodes(given: unknown): SqlNode[] {
  return (Array.isArray(given) ? given : [given]).flatMap((item) => {
    const place = placeOf(item);
    const derived = shapeOfDerived(item);
    if (derived) return leavesOf(derived);
    const nodes = place ? (place.outputs ? place.columns(place.entity.table.columns) : place.key()) : nodeOf(item);
    if (nodes) return nodes;
    throw new QueryError(`Cannot group by ${sortOf(item)}. Give an expression, a row, or an array of them.`);
  });
}
