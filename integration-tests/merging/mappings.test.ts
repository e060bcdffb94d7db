import {
  arrayOf,
  Column,
  defineType,
  Embedded,
  Entity,
  enumOf,
  ManyToOne,
  NotFoundError,
  OneToMany,
  PrimaryKey,
  type Relation,
  serialize,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';
import { overTheWire, pathsOf } from './shop.js';

class Money {
  constructor(
    readonly amount: number,
    readonly currency: string,
  ) {}
}
const money = defineType({
  base: 'text',
  toDatabase: ({ amount, currency }: Money) => `${amount} ${currency}`,
  fromDatabase: (text) => new Money(Number.parseInt(text, 10), text.split(' ')[1]),
});

class Serial {
  @Column('text') batch!: string;
  @Column('bigint') number!: bigint;
}

@Entity('sample')
class Sample {
  @Embedded(() => Serial, { primary: true }) serial!: Serial;
  @Column('timestamp') at!: Date;
  @Column('bytes') blob!: Uint8Array;
  @Column('json') extra!: unknown;
  @Column(arrayOf('bigint')) counts!: bigint[];
  @Column(money) price!: Money;
  @Column(
    enumOf(
      new Map([
        ['draft', 'D'],
        ['sent', 'S'],
      ] as const),
    ),
  )
  status!: 'draft' | 'sent';
}

@Entity<Zoo>({ table: 'zoo', filters: { tenant: (z, context) => z.tenant.eq(context.tenant) } })
class Zoo {
  @PrimaryKey('text') code!: string;
  @Column('text') tenant!: string;
  @Column('text', { unique: true }) slug!: string;
  @OneToMany(
    () => Animal,
    (a) => a.zoo,
    {
      orphanRemoval: true,
      container: {
        create: () => new Set<Animal>(),
        replace(set, members) {
          (set as Set<Animal>).clear();
          for (const member of members) (set as Set<Animal>).add(member);
        },
      },
    },
  )
  animals = new Set<Animal>();
}

@Entity({ table: 'animal', inheritance: 'joined', abstract: true })
class Animal {
  @PrimaryKey() id!: number;
  @Column('text', { name: 'zoo_slug' }) zooSlug!: string;
  @ManyToOne(() => Zoo, { targetKey: 'slug', column: 'zoo_slug' }) zoo!: Relation<Zoo>;
}

@Entity('bird')
class Bird extends Animal {
  @Column('integer') span!: number;
}

@Entity('fish')
class Fish extends Animal {
  @Column('integer') depth!: number;
}

function ddl(engine: Engine): string {
  const columns = engine.pick({
    sqlite: 'at text not null, blob blob not null, extra text not null, counts text not null',
    postgres: 'at timestamptz not null, blob bytea not null, extra jsonb not null, counts bigint[] not null',
  });
  return `
    create table sample (serial_batch text not null, serial_number bigint not null, ${columns}, price varchar(20) not null,
      status char(1) not null, primary key (serial_batch, serial_number));
    create table zoo (code varchar(10) primary key, tenant text not null, slug varchar(20) not null unique);
    create table animal (id ${serialKey(engine)}, type varchar(10) not null, zoo_slug varchar(20) not null references zoo (slug));
    create table bird (id integer primary key references animal, span integer not null);
    create table fish (id integer primary key references animal, depth integer not null);`;
}

onEachSchema('merging other mappings', [Sample, Zoo, Animal, Bird, Fish], ddl, (open) => {
  test('every type travels as JSON and back', async () => {
    const db = await open();
    const sample = make(Sample, {
      serial: make(Serial, { batch: 'a', number: 9007199254740993n }),
      at: new Date(5),
      blob: Uint8Array.of(1, 255),
      extra: { a: [1] },
      counts: [1n],
      price: new Money(5, 'EUR'),
      status: 'draft',
    });
    const data = serialize(sample);
    expect(data).toEqual({
      serial: { batch: 'a', number: '9007199254740993' },
      at: '1970-01-01T00:00:00.005Z',
      blob: 'Af8=',
      extra: { a: [1] },
      counts: ['1'],
      price: '5 EUR',
      status: 'draft',
    });
    await using session = db.orm.session();
    expect(await session.merge(Sample, overTheWire(data))).toEqual(sample);
    await session.commit();
    expect(await db.rows('select price, status from sample')).toEqual([{ price: '5 EUR', status: 'D' }]);
    session.clear();
    await session.merge(Sample, overTheWire(data));
    await session.merge(Sample, { serial: sample.serial, price: sample.price, at: sample.at });
    expect(session.changes()).toEqual([]);
    const bad = { ...data, at: 'soon', blob: '*', counts: ['1.5'], status: 'D', price: 5 };
    expect(pathsOf(await failureOf(() => session.merge(Sample, bad as never)))).toEqual([
      'at',
      'blob',
      'counts',
      'price',
      'status',
    ]);
  });

  async function zoos() {
    const db = await open();
    for (const [code, tenant] of [
      ['a', 'us'],
      ['b', 'us'],
      ['c', 'them'],
    ]) {
      await using session = db.orm.session({ context: { tenant } });
      const data = { code, tenant, slug: `${code}-slug`, animals: [{ type: 'bird', span: 1 } as object] };
      await session.merge(Zoo, data, { include: { animals: true } });
      await session.commit();
    }
    return { db, session: db.orm.session({ context: { tenant: 'us' } }) };
  }

  test('a row keeps its class, and a new one gets the class that its discriminator names', async () => {
    const { db, session } = await zoos();
    const merge = (...animals: object[]) => session.merge(Zoo, { code: 'a', animals }, { include: { animals: true } });
    const error = await failureOf(() => merge({ id: 1, type: 'fish', depth: 1 }, { span: 2 }, { id: 2 }));
    expect(pathsOf(error)).toEqual(['animals[1].type', 'animals[0].type', 'animals[0].depth']);
    expect(pathsOf(await failureOf(() => merge({ id: 2 })))).toEqual(['animals[0]']);
    const zoo = await merge({ id: 1, span: 3 }, { type: 'fish', depth: 4 });
    await session.commit();
    expect([...zoo.animals].map((animal) => animal.constructor)).toEqual([Bird, Fish]);
    expect(await db.column('select span from bird order by id')).toEqual([3, 1, 1]);
    expect(await db.column('select depth from fish')).toEqual([4]);
    expect(await failureOf(() => session.merge(Fish, { id: 2 }))).toBeInstanceOf(NotFoundError);
    expect(await session.referrers(zoo)).toEqual([{ entity: Animal, property: 'zoo', count: 2, onRemove: 'remove' }]);
  });

  test("another tenant's row is out of reach, as a root and as a target", async () => {
    const { session } = await zoos();
    expect(await failureOf(() => session.merge(Zoo, { code: 'c', tenant: 'us' }))).toBeInstanceOf(NotFoundError);
    expect(await failureOf(() => session.merge(Animal, { id: 1, zoo: { code: 'c' } }))).toBeInstanceOf(NotFoundError);
    expect(await failureOf(() => session.referrers(session.reference(Zoo, 'c')))).toBeInstanceOf(NotFoundError);
  });

  test('a relation and its scalar must agree, and either can move the row', async () => {
    const { db, session } = await zoos();
    const error = await failureOf(() => session.merge(Animal, { id: 1, zooSlug: 'b-slug', zoo: { code: 'a' } }));
    expect(pathsOf(error)).toEqual(['zoo']);
    await session.merge(Animal, { id: 1, zoo: { code: 'b' } });
    await session.merge(Animal, { id: 2, zooSlug: 'a-slug' });
    await session.commit();
    expect(await db.column('select zoo_slug from animal order by id')).toEqual(['b-slug', 'a-slug', 'c-slug']);
  });
});
