import {
  Column,
  Entity,
  type EntityClass,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { sqliteEngine } from '../support/engines.js';

/** What `connect` says of a parent and a child that get these decorators. */
async function problemOf(
  onChild: (parent: () => EntityClass<never>) => unknown,
  onParent: (child: () => EntityClass<never>) => unknown = () => Column('text'),
): Promise<string> {
  const decorate = (decorator: unknown): PropertyDecorator => decorator as PropertyDecorator;
  @Entity('parent')
  class Parent {
    @PrimaryKey() id!: number;
    @Column('text') name!: string;
    @decorate(onParent(() => Child as never)) children!: unknown;
  }
  @Entity('child')
  class Child {
    @PrimaryKey('integer') no!: number;
    @Column('json') data!: object;
    @decorate(onChild(() => Parent as never)) parent!: unknown;
  }
  const error = await failureOf(() => open(sqliteEngine, [Parent, Child]));
  expect(error.name).toBe('MappingError');
  return error.message;
}

test.each([
  [{ primary: true, nullable: true }, /No part of a key can be nullable/],
  [{ primary: true, none: 0 }, /No part of a key can be nullable/],
  [{ targetKey: 'nme' }, /targetKey names columns of Parent.*name/],
  [{ targetKey: 'name' }, /unique/i],
  [{ targetKey: [] }, /targetKey/],
  [{ none: 'zero' }, /Child.parent/],
  [{ none: 0, nullable: false }, /none/],
  [{ none: 0, onDelete: 'cascade' }, /this foreign key has none/],
  [{ dangling: 'skip' }, /'error' or 'null'/],
  [{ column: ['a', 'b'] }, /one column for each part/],
])('a relation with %j fails at connect', async (options, message) => {
  expect(await problemOf((parent) => ManyToOne(parent, options as object))).toMatch(message);
});

test.each([
  [{ keyBy: 'number' }, /keyBy names a column of Child/],
  [{ keyBy: 'data' }, /plain keys/],
  [{ keyBy: 'no', container: {} }, /Keep one/],
  [{ container: {} }, /create\(\) and replace/],
  [{ where: (c: { no: unknown }) => c.no }, /Parent.children/],
  [{ where: { no: 1 } }, /Parent.children/],
  [{ orderBy: 'no' }, /Parent.children/],
  [{ primary: true }, /holds its foreign key/],
])('a collection with %o fails at connect', async (options, message) => {
  const children = (child: () => EntityClass<never>): unknown =>
    OneToMany(child, (c: { parent: unknown }) => c.parent, options as object);
  expect(await problemOf((parent) => ManyToOne(parent), children)).toMatch(message);
});

test('a scalar foreign key must have the type of the key', async () => {
  const children = (child: () => EntityClass<never>): unknown => OneToMany(child, (c: { parent: unknown }) => c.parent);
  expect(await problemOf(() => Column('text'), children)).toMatch(/has the type 'text'.*Make them agree/);
});

test('a many-to-many cannot be part of a key', async () => {
  expect(await problemOf((parent) => ManyToMany(parent, { primary: true } as object))).toMatch(
    /Remove \{ primary: true \}/,
  );
});

test('a key cannot contain itself', async () => {
  @Entity('knot')
  class Knot {
    @ManyToOne(() => Knot, { primary: true }) other!: Relation<Knot>;
  }
  expect((await failureOf(() => open(sqliteEngine, [Knot]))).message).toMatch(/would contain itself/);
});
