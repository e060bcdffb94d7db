import {
  Column,
  coalesce,
  count,
  DeletedAt,
  Embedded,
  Entity,
  Formula,
  from,
  ManyToMany,
  ManyToOne,
  OneToMany,
  ofType,
  PrimaryKey,
  type Relation,
  type Row,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

class Size {
  @Column('integer') height!: number;
  @Column('integer') weight!: number;
}

const LAYOUTS = {
  'one table': { inheritance: 'single-table' },
  'joined tables': { inheritance: 'joined' },
  'joined tables with no discriminator': { inheritance: 'joined', discriminator: false },
} as const;

function tables(layout: string, engine: Engine): string {
  const time = engine.pick({ sqlite: 'text', postgres: 'timestamptz' });
  const type = layout.endsWith('discriminator') ? '' : ', type text not null';
  const pet = `id ${serialKey(engine)}, name text not null, deleted_at ${time}${type}`;
  const dog = 'tag text unique, size_height integer, size_weight integer, story text, kennel_code text';
  return `create table kennel (id ${serialKey(engine)}, code text not null unique, tenant integer not null, deleted_at ${time}, guard_tag text);
    ${
      layout === 'one table'
        ? `create table pet (${pet}, ${dog});`
        : `create table pet (${pet}); create table dog (id integer primary key references pet, ${dog});`
    }
    create table kennel_guests (kennel_id integer not null, pet_id integer not null, primary key (kennel_id, pet_id))`;
}

for (const [layout, options] of Object.entries(LAYOUTS)) {
  @Entity()
  class Kennel {
    @PrimaryKey() id!: number;
    @Column('text', { unique: true }) code!: string;
    @Column('integer') tenant = 1;
    @DeletedAt() deletedAt!: Date | null;
    @ManyToOne(() => Dog, { targetKey: 'tag', nullable: true, constraint: false }) guard?: Relation<Dog> | null;
    @OneToMany(
      () => Dog,
      (d) => d.kennel,
      { orderBy: (d) => d.bulk.desc() },
    )
    dogs?: Dog[];
    @ManyToMany(() => Pet) guests?: Pet[];
  }

  @Entity(options)
  class Pet {
    @PrimaryKey() id!: number;
    @Column('text') name!: string;
    @DeletedAt() deletedAt!: Date | null;
  }

  @Entity<Dog>({ filters: { tenant: (d, context) => coalesce(d.kennel.tenant, 1).eq(context.tenant) } })
  class Dog extends Pet {
    @Column('text', { unique: true }) tag!: string;
    @Embedded(() => Size, { nullable: true }) size!: Size | null;
    @Column('text', { lazy: true }) story?: string;
    @ManyToOne(() => Kennel, { targetKey: 'code', none: '-' }) kennel?: Relation<Kennel> | null;
    @Formula('integer', (d: Row<Dog>) => coalesce(d.size.height.times(d.size.weight), 0)) bulk!: number;
    @Formula('integer', (d: Row<Dog>) => d.kennel.id, { nullable: true }) home!: number | null;
  }

  const ddl = (engine: Engine): string => tables(layout, engine);

  onEachSchema(`a subclass that uses every feature (${layout})`, [Kennel, Pet, Dog], ddl, (open) => {
    /** Seen: the cat, rex and tiny in kennel a, and stray in none. Hidden: alien, dead, and the kennel c of left. */
    async function opened() {
      const db = await open();
      const session = db.orm.session({ withoutFilters: ['tenant'] });
      const [a, b, c] = ['a', 'b', 'c'].map((code, i) =>
        make(Kennel, { id: i + 1, code, tenant: code === 'b' ? 2 : 1 }),
      );
      const dog = (name: string, kennel: Kennel | null, height = 0) =>
        make(Dog, { name, tag: name, story: name, kennel, size: height ? make(Size, { height, weight: 2 }) : null });
      const dogs = [
        dog('tiny', a, 1),
        dog('rex', a, 5),
        dog('stray', null),
        dog('alien', b),
        dog('dead', a),
        dog('left', c),
      ];
      const pets = [make(Pet, { name: 'cat' }), ...dogs].map((pet, i) => Object.assign(pet, { id: i + 1 }));
      Object.assign(a, { guard: dogs[1], guests: [pets[0], dogs[1], dogs[3], dogs[4]] });
      b.guard = dogs[3];
      session.save([a, b, c, ...pets]);
      await session.commit();
      session.remove([dogs[4], c]);
      await session.commit();
      return { db, session: db.orm.session({ context: { tenant: 1 } }) };
    }
    const pairs = (rows: object[]) => rows.map((row) => Object.values(row).map(String).join(' ')).sort();

    test('is joined in every way', async () => {
      const { session } = await opened();
      const kennels = session.query(Kennel);
      const inner = ['a rex 10', 'a tiny 2'];
      const homeless = ['null left 0', 'null stray 0'];
      const pick = (k: Row<Kennel>, d: Row<Dog>) => ({ code: k.code, name: d.name, bulk: d.bulk });
      for (const [kind, expected] of [
        ['join', inner],
        ['leftJoin', [...inner, 'b null null']],
        ['rightJoin', [...inner, ...homeless]],
        ['fullJoin', [...inner, 'b null null', ...homeless]],
      ] as const) {
        const joined = kennels[kind as 'join']((k) => k.dogs);
        expect(pairs(await joined.select(pick).all())).toEqual(expected);
        expect(await joined.count()).toBe(expected.length);
      }

      const guests = kennels
        .fullJoin((k) => k.guests.ofType(Dog))
        .select((k, d) => ({ code: k.code, name: d.name, home: d.home }));
      expect(pairs(await guests.all())).toEqual([
        'a rex 1',
        'b null null',
        'null left null',
        'null stray null',
        'null tiny 1',
      ]);
      const homes = session
        .query(Pet)
        .fullJoin((p) => ofType(p, Dog).kennel)
        .select((p, k) => ({ name: p.name, code: k.code, guard: k.guard.name }));
      expect(pairs(await homes.all())).toEqual([
        'cat null null',
        'left null null',
        'null b null',
        'rex a rex',
        'stray null null',
        'tiny a rex',
      ]);
    });

    test('is loaded through relations, sets and subqueries', async () => {
      const { session } = await opened();
      const [a, b] = await session
        .query(Kennel)
        .orderBy((k) => k.code)
        .include({ dogs: { story: true }, guard: true, guests: true })
        .all();
      expect(a.dogs).toMatchObject([
        { story: 'rex', size: { height: 5 }, home: 1 },
        { story: 'tiny', bulk: 2 },
      ]);
      expect([a.guard?.name, b.guard, a.guests.map(({ name }) => name)]).toEqual(['rex', null, ['cat', 'rex']]);

      const pets = session.query(Pet);
      const united = pets.where({ name: 'cat' }).union(pets.where((p) => ofType(p, Dog).size.isNotNull()));
      const stories = united.orderBy((p) => p.id).select((p) => ofType(p, Dog).story);
      expect(await stories.all()).toEqual([null, 'tiny', 'rex']);
      const dogs = await from(pets.orderBy((p) => p.id).limit(3))
        .orderBy((p) => p.id)
        .select((p) => ofType(p, Dog))
        .all();
      expect(dogs).toEqual([null, a.dogs[1], a.dogs[0]]);
      const lists = session
        .query(Kennel)
        .orderBy((k) => k.code)
        .select((k) => ({ sizes: k.dogs.select((d) => d.size), guests: k.guests.count() }));
      expect(await lists.all()).toEqual([
        { sizes: a.dogs.map(({ size }) => size), guests: 2 },
        { sizes: [], guests: 0 },
      ]);
      expect(await session.changes()).toEqual([]);
    });

    test('is grouped, and paged by a cursor', async () => {
      const { session } = await opened();
      const groups = session
        .query(Pet)
        .groupBy((p) => ofType(p, Dog).home)
        .select((p) => ({ home: ofType(p, Dog).home, pets: count() }));
      expect(pairs(await groups.all())).toEqual(['1 2', 'null 3']);

      const ordered = session.query(Pet).orderBy((p) => [ofType(p, Dog).kennel.code.desc(), ofType(p, Dog).bulk]);
      const names: string[] = [];
      let after: string | null = null;
      do {
        const page: { items: Pet[]; next: string | null } = await ordered.cursorPage({ after, pageSize: 1 });
        names.push(...page.items.map(({ name }) => name));
        after = page.next;
      } while (after !== null);
      expect(names).toEqual(['stray', 'left', 'cat', 'tiny', 'rex']);
    });

    test('names the table, key and column of a value object that is half there', async () => {
      const { db, session } = await opened();
      const home = layout === 'one table' ? 'pet' : 'dog';
      await db.run(`update ${home} set size_weight = null where id = 2`);

      expect((await failureOf(() => session.query(Pet).all())).message).toContain(
        `column "size_weight" of table "${home}", in Pet(id: 2)`,
      );
    });
  });
}
