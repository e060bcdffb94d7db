import { QueryError } from '../../errors/errors.js';
import { discriminatorsOf, isA } from '../../metadata/hierarchy.js';
import type { ColumnModel, EntityModel, RelationModel } from '../../metadata/model.js';
import { witnessOf } from '../../metadata/row-keys.js';
import { columnOf, inList, isNull, negate, nullOf, onlyIf } from '../../sql/nodes.js';
import type { Join, SqlNode, TableSource } from '../../sql/tree.js';
import { currentVisibility, seeing } from '../build/build-context.js';
import type { Pointer } from '../shape.js';
import type { Visibility } from '../visibility.js';
import { formulaNode } from './formula.js';
import { impliedClass } from './implied-class.js';
import { relates, settling } from './related.js';
import { rowAt } from './row.js';
import { isOfClass, tableSource } from './table-source.js';

/** What the places of one source share. Both change as joins are added. */
export interface Scope {
  /** Where a join for a to-one relation goes. */
  joins: Join[];
  /** Whether the source is on the outer side of a join. */
  isOuter: boolean;
  readonly visibility: Visibility;
}

export function newScope(joins: Join[] = []): Scope {
  return { joins, isOuter: false, visibility: currentVisibility() };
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
  readonly pointer?: Pointer;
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
  /** Where formulas start, so that each use of one shares its joins. */
  #owners: Map<EntityModel, Place> | undefined;
  #onward: Place[] | undefined;

  constructor(
    entity: EntityModel,
    scope: Scope = newScope(),
    origin: TableSource | Step | Outputs = tableSource(entity, scope.visibility),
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
    return (
      from.optional ||
      relation.keyHolder !== 'self' ||
      relation.foreignKey.clearable.length > 0 ||
      this.#mayBeMissing(relation)
    );
  }

  /** The foreign key that leads here, if it is an error for it to have no row and no constraint rules that out. */
  get pointer(): Pointer | undefined {
    if (!this.step) return this.outputs?.pointer;
    const { from, relation } = this.step;
    if (relation.keyHolder !== 'self' || relation.foreignKey.isEnforced || this.#mayBeMissing(relation))
      return undefined;
    return { relation, nodes: from.columns(relation.foreignKey.columns) };
  }

  get source(): TableSource {
    if (this.#source) return this.#source;
    const { from, relation } = this.step as Step;
    const source = tableSource(this.entity, this.scope.visibility);
    const via = settling({ from, relation });
    // A left join, so that a dangling foreign key cannot hide its row from a sort or an `or`.
    this.scope.joins.push({ kind: 'left', source, on: relates(relation, from, source), via });
    this.#source = source;
    return source;
  }

  column(column: ColumnModel): SqlNode {
    if (this.outputs) return inScope(this.outputs.nodes[column.index], this.scope);
    if (this.step?.relation.keyHolder === 'self' && !this.#mayBeMissing(this.step.relation)) {
      const { columns, clearable, targetKey } = this.step.relation.foreignKey;
      const part = targetKey.columns.indexOf(column);
      // The foreign key holds the same value, unless it is composite and may be half null.
      if (part >= 0 && (columns.length === 1 || clearable.length === 0)) return this.step.from.column(columns[part]);
    }
    const { source, entity } = this;
    const owner = column.entity as EntityModel;
    const isOfAll = owner === entity || isA(entity, owner);
    if (!isOfAll && !isA(owner, entity)) return nullOf(column.type);
    if (column.isVirtual) return this.#computed(column, owner, isOfAll);
    return columnOf(
      source,
      source.table.columns[column.index],
      column.nullable || !isOfAll || this.step !== undefined || this.scope.isOuter,
    );
  }

  columns(columns: readonly ColumnModel[]): SqlNode[] {
    return columns.map((column) => this.column(column));
  }

  key(): SqlNode[] {
    const { name, table } = this.entity;
    if (table.key.length > 0) return this.columns(table.key);
    throw new QueryError(
      `${name} has no key, so its rows cannot be told apart. Use its properties, or give it a @PrimaryKey.`,
    );
  }

  /** The same row as one of a subclass. It is missing where the row is of another class. */
  as(subclass: EntityModel): Place {
    const discriminator = this.column(this.entity.table.discriminator as ColumnModel);
    const isOne = inList(
      [discriminator],
      discriminatorsOf(subclass).map((one) => [one]),
    );
    const nodes = this.columns(subclass.table.columns).map((node) => onlyIf(isOne, node));
    return new Place(subclass, this.scope, { nodes, optional: true });
  }

  through(relation: RelationModel): Place {
    this.#onward ??= [];
    this.#onward[relation.index] ??= new Place(relation.target, this.scope, { from: this, relation });
    return this.#onward[relation.index];
  }

  /** Whether a foreign key that points somewhere may still lead to no row. */
  #mayBeMissing({ foreignKey }: RelationModel): boolean {
    return foreignKey.mayDangle || (!this.entity.table.isPlain && this.scope.visibility.hidesSome(this.entity));
  }

  #computed(column: ColumnModel, owner: EntityModel, isOfAll: boolean): SqlNode {
    const { source, scope, optional } = this;
    this.#owners ??= new Map();
    const place = this.#owners.get(owner) ?? new Place(owner, { ...scope, isOuter: optional || !isOfAll }, source);
    this.#owners.set(owner, place);
    const row = rowAt(place);
    const node = column.formula
      ? seeing(scope.visibility, () => formulaNode(column, row))
      : impliedClass(source, column);
    if (!isOfAll) return onlyIf(isOfClass(source, owner), node);
    return optional ? onlyIf(negate(isNull(this.column(witnessOf(owner)))), node) : node;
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
