import type { ColumnModel, EmbeddedModel, EntityModel, FieldModel, RelationModel, TableModel } from './model.js';

export function relationNamed(entity: EntityModel, property: string): RelationModel | undefined {
  return entity.relations.find((relation) => relation.property === property);
}

/** The mapped properties that an instance itself has. */
export function propertiesOf({ fields, embedded, relations }: EntityModel): string[] {
  const direct = [...fields.values()].filter(({ holder }) => !holder);
  return [...direct, ...embedded.values(), ...relations].map(({ property }) => property);
}

/** A column or a value object, by its path. */
export function valueNamed(entity: EntityModel, path: string): FieldModel | EmbeddedModel | undefined {
  const [first, ...rest] = path.split('.');
  let found: FieldModel | EmbeddedModel | undefined = entity.embedded.get(first);
  for (const name of rest) found = found && 'members' in found ? found.members.get(name) : undefined;
  return entity.fields.get(path) ?? found;
}

/** The columns of a property, in this table. */
export function columnsOfPart(part: FieldModel | EmbeddedModel | RelationModel): readonly ColumnModel[] {
  return 'foreignKey' in part ? part.foreignKey.columns : 'members' in part ? part.columns : [part];
}

export function isField(column: ColumnModel): column is FieldModel {
  return column.property !== undefined;
}

/** Whether the column is in the key, or in other unique columns that a foreign key points to. */
export function isLookedUp({ lookups }: TableModel, column: ColumnModel): boolean {
  return lookups.some(({ columns }) => columns.includes(column));
}

export function labelOf(column: ColumnModel): string {
  return `${column.entity?.name ?? column.table.label}.${column.label}`;
}

export function isSameList(a: readonly ColumnModel[], b: readonly ColumnModel[]): boolean {
  return a === b || (a.length === b.length && a.every((column, i) => column === b[i]));
}
