import { Column, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('country')
class Country {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true, nullable: true }) code!: string | null;
  @OneToMany(
    () => City,
    (c) => c.country,
    { cascadeRemove: true },
  )
  cities: City[] = [];
}

@Entity('city')
class City {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @ManyToOne(() => Country, { targetKey: 'code', nullable: true }) country?: Relation<Country> | null;
}

const country = (code: string | null, ...names: string[]): Country =>
  make(Country, { code, cities: names.map((name) => make(City, { name })) });

onEachSchema(
  'a foreign key to a unique column',
  [Country, City],
  (engine) => `
    create table country (id ${serialKey(engine)}, code text unique);
    create table city (id ${serialKey(engine)}, name text not null, country_code text references country (code))`,
  (openDatabase) => {
    async function seeded() {
      const db = await openDatabase();
      await db.seed(
        country('NO', 'Oslo', 'Bergen'),
        country('SE', 'Lund'),
        country(null),
        make(City, { name: 'Atlantis' }),
      );
      const codes = (): Promise<unknown[]> => db.column('select country_code from city order by name');
      return { db, session: db.orm.session(), codes };
    }

    test('it holds that column, and loads from both sides', async () => {
      const { db, session, codes } = await seeded();
      expect(await codes()).toEqual([null, 'NO', 'SE', 'NO']);
      const sent = await db.sent(async () => {
        const cities = await session
          .query(City)
          .orderBy((c) => c.name.asc())
          .include({ country: true })
          .all();
        expect(cities.map((city) => city.country?.id)).toEqual([undefined, 1, 2, 1]);
      });
      expect(sent).toHaveLength(2);
      const countries = await session
        .query(Country)
        .orderBy((c) => c.id.asc())
        .include({ cities: true })
        .all();
      expect(countries.map(({ cities }) => cities.length)).toEqual([2, 1, 0]);
    });

    test('filters and projections join on it', async () => {
      const { session } = await seeded();
      const names = session
        .query(City)
        .orderBy((c) => c.name.asc())
        .select((c) => c.name);
      expect(await names.where((c) => c.country.id.eq(2)).all()).toEqual(['Lund']);
      expect(await names.where((c) => c.country.code.eq('SE')).all()).toEqual(['Lund']);
      expect(await names.where({ country: await session.getOrThrow(Country, 2) }).all()).toEqual(['Lund']);
      expect(
        await session
          .query(Country)
          .orderBy((c) => c.id.asc())
          .select((c) => c.cities.count())
          .all(),
      ).toEqual([2, 1, 0]);
    });

    test('a filter by a reference finds the children', async () => {
      const { session } = await seeded();
      expect(
        await session
          .query(City)
          .where({ country: session.reference(Country, 1) })
          .count(),
      ).toBe(2);
    });

    test('a reference is read to learn the value', async () => {
      const { session, codes } = await seeded();
      const oslo = await session.query(City).where({ name: 'Oslo' }).one();
      oslo.country = session.reference(Country, 2);
      await session.commit();
      expect(await codes()).toEqual([null, 'NO', 'SE', 'SE']);
    });

    test('a bulk update takes the value from the entity', async () => {
      const { session, codes } = await seeded();
      const sweden = await session.getOrThrow(Country, 2);
      await session
        .query(City)
        .where({ name: 'Oslo' })
        .update(() => ({ country: sweden }));
      expect(await codes()).toEqual([null, 'NO', 'SE', 'SE']);
    });

    test('a target whose column is null is refused', async () => {
      const { session } = await seeded();
      session.save(make(City, { name: 'Mu', country: session.reference(Country, 3) }));
      expect((await failureOf(() => session.commit())).message).toMatch(/cannot point to Country\(id: 3\), whose code/);
    });

    test('a new value and its first child are written in order', async () => {
      const { db, session } = await seeded();
      const unnamed = await session.getOrThrow(Country, 3, { include: { cities: true } });
      unnamed.code = 'DK';
      session.save(make(City, { name: 'Ribe', country: unnamed }));
      await session.commit();
      expect(await db.column(`select country_code from city where name = 'Ribe'`)).toEqual(['DK']);
      expect(unnamed.cities.map(({ name }) => name)).toEqual(['Ribe']);
    });

    test('a value that children hold cannot change, and removal reaches them', async () => {
      const { session, codes } = await seeded();
      const norway = await session.getOrThrow(Country, 1);
      norway.code = 'XX';
      expect((await failureOf(() => session.commit())).name).toBe('ForeignKeyViolationError');
      session.remove(norway);
      await session.commit();
      expect(await codes()).toEqual([null, 'SE']);
    });

    test('a rollback restores the value by which the target is found', async () => {
      const { db, session } = await seeded();
      const sweden = await session.getOrThrow(Country, 2, { include: { cities: true } });
      sweden.cities.pop();
      sweden.code = 'XX';
      await session.flush();
      await session.rollback();
      await db.run(`insert into city (name, country_code) values ('Visby', 'SE')`);
      expect((await session.query(City).where({ name: 'Visby' }).include({ country: true }).one()).country).toBe(
        sweden,
      );
    });

    test('a value that someone else gave to a loaded target still leads to it', async () => {
      const { db, session } = await seeded();
      const unnamed = await session.getOrThrow(Country, 3);
      await db.run(
        `update country set code = 'DK' where id = 3; insert into city (name, country_code) values ('Ribe', 'DK')`,
      );
      expect((await session.query(City).where({ name: 'Ribe' }).include({ country: true }).one()).country).toBe(
        unnamed,
      );
    });
  },
);
