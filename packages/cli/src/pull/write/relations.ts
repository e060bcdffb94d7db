import { snakeCase } from 'tenon-orm';
import { isSameList } from 'tenon-orm/internal/schema';
import type { DatabaseColumn } from 'tenon-orm/schema';
import type { Link, ToOne } from '../plan/relations.js';
import type { Source } from '../read/sources.js';
import { type EntityFile, parameterFor } from './entity-file.js';
import { literal, oneOrMany } from './source-text.js';

export function writeToOne(file: EntityFile, relation: ToOne): string {
  const { constraint, target, columns, targetColumns, isAlone, isOneToOne } = relation;
  const property = file.propertyOf(relation);
  const targetClass = file.useClass(target);
  const nullable = columns.some((column) => column.nullable);
  // A mapping has no word for SET DEFAULT, and a read-only entity has no constraints.
  const hasRule = !file.isReadOnly && !constraint.isOpaque && constraint.onDelete !== 'no action';
  return file.member(
    isOneToOne ? 'OneToOne' : 'ManyToOne',
    [`() => ${targetClass}`],
    {
      primary: (isAlone && file.entity.key.includes(columns[0])) || undefined,
      column: columnOption(file, relation, snakeCase(property)),
      targetKey:
        targetColumns === target.key ? undefined : oneOrMany(targetColumns.map((one) => literal(file.propertyOf(one)))),
      nullable: nullable || undefined,
      onDelete: hasRule ? literal(constraint.onDelete) : undefined,
      deferrable: (!file.isReadOnly && constraint.isDeferred) || undefined,
    },
    `${property}!: ${file.use('Relation')}<${targetClass}>${nullable ? ' | null' : ''}`,
  );
}

/** The relations whose foreign keys are in other tables. */
export function writeOtherSides(file: EntityFile): string[] {
  const { entity, plan } = file;
  return [
    ...plan.toOnes.flatMap((relation) => {
      const property = relation.target === entity ? plan.names.inverses.get(relation) : undefined;
      return property === undefined ? [] : writeInverse(file, relation, property);
    }),
    ...plan.links.flatMap((link) => [
      ...(link.near.target === entity ? [writeLink(file, link)] : []),
      ...(link.far.target === entity ? [writeLinkInverse(file, link)] : []),
    ]),
  ];
}

function writeInverse(file: EntityFile, relation: ToOne, property: string): string {
  const name = file.useClass(relation.source);
  const args = otherSide(file, relation.source, relation);
  return relation.isOneToOne
    ? file.member('OneToOne', args, {}, `${property}!: ${file.use('Relation')}<${name}> | null`)
    : file.member('OneToMany', args, {}, `${property}: ${name}[] = []`);
}

function writeLink(file: EntityFile, { source, near, far }: Link): string {
  const property = file.propertyOf(far);
  const name = file.useClass(far.target);
  const options = {
    table: source.name === `${near.target.name}_${snakeCase(property)}` ? undefined : literal(source.name),
    column: columnOption(file, near, near.target.name),
    targetColumn: columnOption(file, far, far.target === near.target ? snakeCase(property) : far.target.name),
  };
  return file.member('ManyToMany', [`() => ${name}`], options, `${property}: ${name}[] = []`);
}

function writeLinkInverse(file: EntityFile, { near, far }: Link): string {
  const field = `${file.propertyOf(near)}: ${file.useClass(near.target)}[] = []`;
  return file.member('ManyToMany', otherSide(file, near.target, far), {}, field);
}

function otherSide(file: EntityFile, owner: Source, relation: ToOne): string[] {
  const name = file.useClass(owner);
  const row = parameterFor(name);
  return [`() => ${name}`, `(${row}) => ${row}.${file.propertyOf(relation)}`];
}

/** Undefined where the default naming gives these very columns. */
function columnOption(file: EntityFile, { columns, targetColumns }: ToOne, prefix: string): string | undefined {
  const stemOf = (column: DatabaseColumn): string => file.plan.names.properties.get(column) ?? column.name;
  const names = columns.map(({ name }) => name);
  const defaults = targetColumns.map((column) => `${prefix}_${snakeCase(stemOf(column))}`);
  return isSameList(names, defaults) ? undefined : oneOrMany(names.map(literal));
}
