import type { ColumnModel, EntityModel, RelationModel } from '../metadata/model.js';
import { allEqual, columnOf, columnsOf } from '../sql/nodes.js';
import type { Join, Source, SqlNode } from '../sql/tree.js';

/**
 * The place of one entity in a select that is being built. Going through a to-one relation gives
 * another place, which joins its table only once a column needs it.
 */
export class Place {
  readonly entity: EntityModel;
  /** The joins of the select that this place belongs to. */
  readonly joins: Join[];
  /** Whether there may be no row here, as on the outer side of a join. */
  readonly optional: boolean;
  readonly #via: { readonly from: Place; readonly relation: RelationModel } | undefined;
  #source: Source | undefined;
  #onward: Place[] | undefined;

  constructor(entity: EntityModel, from?: Place, relation?: RelationModel) {
    this.entity = entity;
    this.joins = from?.joins ?? [];
    this.#via = from && relation && { from, relation };
    this.optional =
      !!from && (from.optional || relation?.keyHolder !== 'self' || relation.foreignKey.clearable.length > 0);
  }

  get source(): Source {
    if (this.#source) return this.#source;
    const source = { table: this.entity.table };
    if (this.#via) {
      const { from, relation } = this.#via;
      // A left join, so that a dangling foreign key cannot hide its row from a sort or an `or`.
      this.joins.push({ kind: 'left', source, on: relates(relation, from, source) });
    }
    this.#source = source;
    return source;
  }

  column(column: ColumnModel): SqlNode {
    if (this.#via?.relation.keyHolder === 'self') {
      const { from, relation } = this.#via;
      const { columns, clearable } = relation.foreignKey;
      const part = this.entity.table.key.indexOf(column);
      // The foreign key holds the same value, unless it is composite and may be half null.
      if (part >= 0 && (columns.length === 1 || clearable.length === 0)) return from.column(columns[part]);
    }
    return columnOf(this.source, column, column.nullable || this.#via !== undefined);
  }

  columns(columns: readonly ColumnModel[]): SqlNode[] {
    return columns.map((column) => this.column(column));
  }

  key(): SqlNode[] {
    return this.columns(this.entity.table.key);
  }

  through(relation: RelationModel): Place {
    this.#onward ??= [];
    this.#onward[relation.index] ??= new Place(relation.target, this, relation);
    return this.#onward[relation.index];
  }
}

/** The condition that a row of `source` belongs to `from`. For a many-to-many, `source` is the link table. */
export function relates({ keyHolder, foreignKey }: RelationModel, from: Place, source: Source): SqlNode {
  return keyHolder === 'self'
    ? allEqual(columnsOf(source, source.table.key), from.columns(foreignKey.columns))
    : allEqual(columnsOf(source, foreignKey.columns), from.key());
}

/** Joins a many-to-many's link table to the place of its members. Returns the source that holds the owner's key. */
export function ownerKeySource({ onwardKey }: RelationModel, members: Place): Source {
  if (!onwardKey) return members.source;
  const link = { table: onwardKey.table };
  members.joins.push({ kind: 'inner', source: link, on: allEqual(columnsOf(link, onwardKey.columns), members.key()) });
  return link;
}
