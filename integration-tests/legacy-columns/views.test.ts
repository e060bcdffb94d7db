import { Column, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation, type Session, TenonError } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { expect, it } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity({ table: 'country', readOnly: true })
class Country {
  @PrimaryKey('text') code!: string;
  @Column('text') name!: string;
  @OneToMany(
    () => City,
    (c) => c.country,
    { orphanRemoval: true },
  )
  cities!: City[];
}

@Entity('city')
class City {
  @PrimaryKey() id!: number;
  @Column('integer') people!: number;
  @ManyToOne(() => Country) country!: Relation<Country>;
}

const TOTAL =
  'select country_code as code, cast(sum(people) as integer) as people, 1 as big from city group by country_code';
const BIG = 'select t.people from country c, Total t where t.code = c.code and t.people > 5 -- from a_view';
const TOP = 'select max(people) as people from (select * from "big") as b';

@Entity({ table: 'total', view: TOTAL })
class Total {
  @PrimaryKey('text') code!: string;
  @Column('integer') people!: number;
  @OneToMany(
    () => Note,
    (n) => n.total,
  )
  notes!: Note[];
}

@Entity({ table: 'big', view: BIG })
class Big {
  @Column('integer') people!: number;
}

@Entity({ table: 'a_view', view: TOP })
class Top {
  @Column('integer', { nullable: true }) people!: number | null;
}

@Entity('note')
class Note {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Total) total!: Relation<Total>;
}

onEachSchema(
  'views and read-only entities',
  [Top, Big, Total, Country, City, Note],
  (engine) => `create table country (code text primary key, name text not null);
    create table city (id ${serialKey(engine)}, people integer not null, country_code text not null references country);
    create table note (id ${serialKey(engine)}, total_code text not null);
    create view total as ${TOTAL}; create view big as ${BIG}\n; create view a_view as ${TOP}`,
  (openDatabase) => {
    const seeded = async () => {
      const db = await openDatabase();
      await db.run(`insert into country (code, name) values ('fr', 'France'), ('it', 'Italy'), ('mt', 'Malta');
        insert into city (people, country_code) values (4, 'fr'), (5, 'fr'), (9, 'it')`);
      return { db, session: db.orm.session() };
    };

    it('reads views that are made of views, and leaves them be on a second createSchema', async () => {
      const { db, session } = await seeded();
      await createSchema(db.orm);
      expect(await session.query(Top).one()).toEqual(make(Top, { people: 9 }));
      const total = await session.getOrThrow(Total, 'fr');
      expect(await session.query(Total).where({ code: 'fr' }).one()).toBe(total);
      await db.run("update city set people = 1 where country_code = 'fr'");
      await session.refresh(total);
      expect(total.people).toBe(2);
    });

    it('gives equal rows without a key an object each, in every kind of read', async () => {
      const { session } = await seeded();
      const query = session.query(Big).where((b) => b.people.gt(1));
      const rows = await query.all();
      expect(rows).toEqual([make(Big, { people: 9 }), make(Big, { people: 9 })]);
      expect(rows[0]).not.toBe(rows[1]);
      expect(await query.count()).toBe(2);
      expect(await query.first()).toEqual(rows[0]);
      expect(await query.orderBy((b) => b.people.asc()).page({ page: 2, pageSize: 1 })).toEqual({
        items: [rows[0]],
        total: 2,
        pages: 2,
      });
      const streamed = [];
      for await (const row of query.stream()) streamed.push(row);
      expect(streamed).toEqual(rows);
      const joined = await session
        .query(City)
        .leftJoin(Big, (c, b) => b.people.eq(c.people))
        .orderBy((c) => c.id.asc())
        .select((_, b) => ({ big: b }))
        .all();
      expect(joined.map(({ big }) => big)).toEqual([null, null, ...rows]);
    });

    it.each<[string, (session: Session) => Promise<unknown>]>([
      ['get', (s) => s.get(Big, 1 as never)],
      ['reference', async (s) => s.reference(Big, 1 as never)],
      ['refresh', async (s) => s.refresh(await s.query(Big).firstOrThrow())],
      [
        'cursorPage',
        (s) =>
          s
            .query(Big)
            .orderBy((b) => b.people.asc())
            .cursorPage({ pageSize: 1 }),
      ],
    ])('refuses %s without a key', async (_, read) => {
      const error = await failureOf(async () => read((await seeded()).session));
      expect(error).toBeInstanceOf(TenonError);
      expect(error.message).toMatch(/key/);
    });

    it('writes the children of a read-only table and of a view', async () => {
      const { db, session } = await seeded();
      const france = await session.getOrThrow(Country, 'fr', { include: { cities: true } });
      const total = await session.getOrThrow(Total, 'it', { include: { notes: true } });
      france.cities = [france.cities[0], make(City, { people: 2 })];
      france.cities[0].people = 3;
      total.notes.push(make(Note));
      await session.commit();
      expect(await db.column("select people from city where country_code = 'fr' order by 1")).toEqual([2, 3]);
      expect(await db.column('select total_code from note')).toEqual(['it']);
      expect(
        await session
          .query(Note)
          .where((n) => n.total.people.eq(9))
          .count(),
      ).toBe(1);
    });

    it.each<[string, (session: Session) => unknown]>([
      ['an insert', (s) => s.save(make(Country, { code: 'de', name: 'Germany' }))],
      [
        'an insert that a child reaches',
        (s) => s.save(make(City, { people: 1, country: make(Country, { code: 'de', name: 'G' }) })),
      ],
      ['an update', async (s) => Object.assign(await s.getOrThrow(Country, 'mt'), { name: 'x' })],
      ['an update of a view', async (s) => Object.assign(await s.getOrThrow(Total, 'fr'), { people: 1 })],
      ['a removal', async (s) => s.remove(await s.getOrThrow(Country, 'mt'))],
      ['the removal of a reference', (s) => s.remove(s.reference(Country, 'mt'))],
      [
        'a bulk update',
        (s) =>
          s
            .query(Country)
            .allRows()
            .update(() => ({ name: 'x' })),
      ],
      ['a bulk delete', (s) => s.query(Country).where({ code: 'mt' }).delete()],
      ['an upsert', (s) => s.upsert(Country, [{ code: 'mt', name: 'x' }])],
      ['a merge', (s) => s.merge(Country, { code: 'mt', name: 'x' })],
      ['an insert without a key', (s) => s.save(make(Big, { people: 1 }))],
      [
        'an update without a key',
        async (s) => {
          (await s.query(Big).firstOrThrow()).people = 1;
        },
      ],
      ['a removal without a key', async (s) => s.remove(await s.query(Big).firstOrThrow())],
    ])('refuses %s', async (_, write) => {
      const { db, session } = await seeded();
      const error = await failureOf(async () => {
        await write(session);
        await session.commit();
      });
      expect(error.message).toMatch(/read.only/);
      expect(await db.column('select name from country order by 1')).toEqual(['France', 'Italy', 'Malta']);
    });

    it('commits the other work once a refused edit is undone', async () => {
      const { db, session } = await seeded();
      const city = await session.getOrThrow(City, 3, { include: { country: true } });
      city.people = 10;
      city.country.name = 'Italia';
      await expect(session.commit()).rejects.toThrow(/Country.name.*read-only/);
      await session.refresh(city.country);
      await session.commit();
      expect(await db.column('select people from city where id = 3')).toEqual([10]);
    });
  },
);
