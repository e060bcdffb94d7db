import {
  arrayOf,
  Column,
  Embedded,
  Entity,
  type EntityClass,
  enumOf,
  Formula,
  OneToOne,
  PrimaryKey,
  type Relation,
  type Row,
  sql,
  UpdatedAt,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

type Mapping = (target: object, property: string) => void;

onEachEngine('features that cannot work together', (engine) => {
  const problemsOf = async (...entities: EntityClass[]) => (await failureOf(() => open(engine, entities))).problems;

  test.each([
    ['a formula', Formula('text', (a: Row<{ name: string }>) => a.name.lower())],
    ['lazy', Column('text', { lazy: true })],
    ['read-only', Column('text', { readOnly: true, default: 'animal' })],
  ])('a discriminator that is %s', async (_, mapping) => {
    @Entity({ inheritance: 'single-table' })
    class Animal {
      @PrimaryKey() id!: number;
      @Column('text') name!: string;
      @(mapping as Mapping) type!: string;
    }
    @Entity()
    class Cat extends Animal {}

    expect(await problemsOf(Animal, Cat)).toEqual([expect.stringMatching(/^Animal: .*discriminator/)]);
  });

  test.each([
    ['being generated', Column('integer'), Column('integer', { generated: (a: Row<{ legs: number }>) => a.legs })],
    ['its SQL default', Column('integer', { default: sql`1` }), Column('integer', { default: sql`2` })],
    ['the type of its members', Column(arrayOf('text')), Column(arrayOf('integer'))],
    ['its native enum', Column(enumOf('a'), { nativeEnum: 'one' }), Column(enumOf('b'), { nativeEnum: 'two' })],
  ])('siblings that share a column and disagree on %s', async (_, first, second) => {
    @Entity({ inheritance: 'single-table' })
    class Animal {
      @PrimaryKey() id!: number;
      @Column('integer') legs!: number;
    }
    @Entity()
    class Cat extends Animal {
      @(first as Mapping) score!: unknown;
    }
    @Entity()
    class Dog extends Animal {
      @(second as Mapping) score!: unknown;
    }

    expect(await problemsOf(Animal, Cat, Dog)).toEqual([expect.stringMatching(/^Dog\.score: .*"score"/)]);
  });

  test.each([
    ['@UpdatedAt', UpdatedAt()],
    ['a read-only default', Column('timestamp', { readOnly: true, default: sql`current_timestamp` })],
  ])('%s in a nullable value object', async (_, mapping) => {
    class Review {
      @Column('text') author!: string;
      @(mapping as Mapping) at!: Date;
    }
    @Entity()
    class Paper {
      @PrimaryKey() id!: number;
      @Embedded(() => Review, { nullable: true }) review!: Review | null;
    }

    expect(await problemsOf(Paper)).toEqual([expect.stringMatching(/^Paper\.review: In Review\.at: .*Move it/)]);
  });

  test('a one-to-one over a scalar that is not unique', async () => {
    @Entity()
    class Badge {
      @PrimaryKey() id!: number;
      @Column('integer') guestId!: number;
    }
    @Entity()
    class Guest {
      @PrimaryKey() id!: number;
      @OneToOne(
        () => Badge,
        (b) => b.guestId,
      )
      badge?: Relation<Badge> | null;
    }

    expect(await problemsOf(Badge, Guest)).toEqual([expect.stringMatching(/^Guest\.badge: .*unique/)]);
  });
});
