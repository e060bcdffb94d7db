import {
  arrayOf,
  Check,
  Column,
  Embedded,
  Entity,
  enumOf,
  Index,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  Unique,
} from 'tenon-orm';

export const SQL_ROLES = [
  ...['parent', 'child', 'link', 'enum', 'unique', 'check', 'index'],
  ...['key', 'text', 'kind', 'kinds', 'json', 'inner', 'pointer', 'left', 'right'],
] as const;
export const PROPERTY_ROLES = [
  ...['key', 'text', 'kind', 'kinds', 'json', 'outer', 'inner', 'parent', 'children', 'friends'],
] as const;
export const TEXT_ROLES = ['one', 'two', 'three', 'alias'] as const;

export interface Names {
  readonly sql: Record<(typeof SQL_ROLES)[number], string>;
  readonly property: Record<(typeof PROPERTY_ROLES)[number], string>;
  readonly text: Record<(typeof TEXT_ROLES)[number], string>;
}

// biome-ignore lint/suspicious/noExplicitAny: the properties are known only at run time
export type Any = any;

/** A parent with columns of several types, a value object, children, and links to them. */
export function classesOf({ sql, property: p, text }: Names): { Parent: Any; Child: Any } {
  class Parent {}
  class Child {}
  class Part {}
  const declare = ({ prototype }: Any, property: string, decorator: Any) => decorator(prototype, property);
  const kind = enumOf(text.one, text.two);

  declare(Part, p.inner, Column('text'));
  declare(Parent, p.key, PrimaryKey('integer', { name: sql.key }));
  declare(Parent, p.text, Column('text', { name: sql.text }));
  declare(Parent, p.kind, Column(kind, { name: sql.kind, nativeEnum: sql.enum, default: text.two }));
  declare(Parent, p.kinds, Column(arrayOf(kind), { name: sql.kinds, nativeEnum: sql.enum }));
  declare(Parent, p.json, Column('json', { name: sql.json, nullable: true }));
  const columns = { [p.inner]: sql.inner };
  const [part, parent, child] = [(): Any => Part, (): Any => Parent, (): Any => Child];
  const pointer = (c: Any) => c[p.parent];
  declare(Parent, p.outer, Embedded(part, { columns }));
  declare(Parent, p.children, OneToMany(child, pointer, { orphanRemoval: true }));
  declare(Parent, p.friends, ManyToMany(child, { table: sql.link, column: sql.left, targetColumn: sql.right }));
  Unique<Any>((row: Any) => row[p.text], { name: sql.unique })(Parent);
  Index<Any>((row: Any) => row[p.outer][p.inner], { name: sql.index })(Parent);
  Check<Any>((row: Any) => row[p.text].ne(`no${text.one}`), { name: sql.check })(Parent);
  Entity(sql.parent)(Parent);

  declare(Child, p.key, PrimaryKey('text', { name: sql.key }));
  declare(Child, p.parent, ManyToOne(parent, { column: sql.pointer }));
  Entity(sql.child)(Child);
  return { Parent, Child };
}
