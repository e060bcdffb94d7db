import type { TypeName } from '../types/column-type.js';
import type { EntityClass, RelationKind } from './declarations.js';
import type { ColumnModel, EntityModel, RelationModel } from './model.js';

/** How an entity is mapped. It is frozen, and changing it could change nothing. */
export interface EntityMetadata {
  /** The name of the class, which a minifier may have changed. */
  readonly name: string;
  /** Unquoted. For a joined subclass, the table of its own columns. */
  readonly table: string;
  /** Undefined where none was given, and on SQLite, where it is part of `table`. */
  readonly schema: string | undefined;
  /** The properties of the key. */
  readonly key: readonly string[];
  /** All that are stored, inherited ones and foreign keys too. A `@Formula` has none. */
  readonly columns: readonly ColumnMetadata[];
  /** Those that the class declares or inherits, of either side. */
  readonly relations: readonly RelationMetadata[];
  /** The column of a property, or of a relation that has exactly one. */
  columnOf(property: string): ColumnMetadata | undefined;
  /** The property of a column, or else the relation that maps it. */
  propertyOf(column: string): string | undefined;
}

/** A stored column of an entity, as `orm.metadata` describes it. */
export interface ColumnMetadata {
  /** As the table has it, unquoted. */
  readonly name: string;
  /** Its own property, or else the relation that maps it. */
  readonly property: string;
  /** For an enum or a custom type, the type that is stored. */
  readonly type: TypeName | 'array';
  /** Whether rows of the class that declares it may hold null. */
  readonly nullable: boolean;
  /** The stored values of an enum. */
  readonly members: readonly unknown[] | undefined;
}

/** One side of a relation, as `orm.metadata` describes it. */
export interface RelationMetadata {
  /** The name to give to `include`. */
  readonly property: string;
  /** After its decorator, as in 'many-to-one'. */
  readonly kind: RelationKind;
  /** The class at the other end. For a collection, that of its members. */
  readonly target: EntityClass;
  /** The names of its columns in this entity's table. Empty where the foreign key is elsewhere. */
  readonly columns: readonly string[];
}

export function describeEntity({ name, table, home, columns: own, relations: related }: EntityModel): EntityMetadata {
  const columns = Object.freeze(own.filter(({ isVirtual }) => !isVirtual).map(describeColumn));
  const relations = Object.freeze(related.map(describeRelation));
  return Object.freeze({
    name,
    table: home.name,
    schema: home.schema,
    key: Object.freeze(table.keyParts.map(({ property }) => property)),
    columns,
    relations,
    columnOf(property: string): ColumnMetadata | undefined {
      const names = relations.find((relation) => relation.property === property)?.columns;
      return columns.find((column) =>
        names ? names.length === 1 && column.name === names[0] : column.property === property,
      );
    },
    propertyOf: (column: string) => columns.find((candidate) => candidate.name === column)?.property,
  });
}

function describeColumn({ name, label, type, nullable }: ColumnModel): ColumnMetadata {
  return Object.freeze({
    name,
    property: label,
    type: type.kind,
    nullable,
    members: type.members && Object.freeze([...type.members]),
  });
}

function describeRelation({ property, kind, target, keyHolder, foreignKey }: RelationModel): RelationMetadata {
  const columns = keyHolder === 'self' ? foreignKey.columns.map(({ name }) => name) : [];
  return Object.freeze({ property, kind, target: target.class, columns: Object.freeze(columns) });
}
