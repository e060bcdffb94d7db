import { sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { described, onEachLayout } from './fleet.js';

onEachLayout(
  'writing a hierarchy',
  ({ Person, Vehicle, Car, Taxi, Truck, car, taxi, truck, fill, home, isJoined }, open) => {
    test('inserts, updates and deletes with statements that follow tables', async () => {
      const db = await open();
      async function countsFor(names: string[]): Promise<number[]> {
        const session = db.orm.session();
        const all = names.flatMap((name) => [car(`car ${name}`), taxi(`taxi ${name}`), truck(`truck ${name}`)]);
        session.save(all);
        const inserts = await db.sent(() => session.commit());
        expect(await db.column(`select plate from ${home('car')} where doors = 5 order by plate`)).toEqual(
          names.map((name) => `taxi ${name}`),
        );

        for (const one of all) one.plate += '!';
        const updates = await db.sent(() => session.commit());
        expect(await db.column('select distinct version from vehicle')).toEqual([2]);
        expect(await db.column(`select min(plate) from ${home('truck')} where axles = 2`)).toEqual(['truck a!']);

        session.remove(all);
        const deletes = await db.sent(() => session.commit());
        for (const table of ['vehicle', 'car', 'taxi', 'truck'])
          expect(await db.rows(`select * from ${home(table)}`)).toEqual([]);
        return [inserts.length, updates.length, deletes.length];
      }

      const few = await countsFor(['a', 'b']);
      const many = await countsFor([...'abcdefgh']);
      for (const [i, count] of many.entries()) expect(count).toBeLessThanOrEqual(few[i]);
    });

    test('checks the version when only a column of a subclass changes', async () => {
      const db = await fill(await open());
      const [first, second] = [db.orm.session(), db.orm.session()];
      (await first.getOrThrow(Taxi, 2)).fare = '3.00';
      (await second.getOrThrow(Taxi, 2)).doors = 2;
      await first.commit();

      expect((await failureOf(() => second.commit())).name).toBe('OptimisticLockError');
      expect(await db.column(`select doors from ${home('car')} where id = 2`)).toEqual([5]);
    });

    test('holds the rules of a subclass for its rows alone, and commits once they are met', async () => {
      const db = await fill(await open());
      const session = db.orm.session();
      const twin = taxi('twin', { plate: 'mini' });
      session.save([truck('lorry', { plate: 'mini' }), twin]);
      expect(await failureOf(() => session.commit())).toMatchObject({
        name: 'UniqueViolationError',
        properties: expect.arrayContaining(['plate']),
      });
      expect(twin.id).toBeUndefined();
      Object.assign(twin, { plate: 'twin', doors: 0 });
      expect((await failureOf(() => session.commit())).name).toBe('CheckViolationError');
      Object.assign(twin, { doors: undefined });
      expect(await failureOf(() => session.commit())).toMatchObject({
        issues: [{ entity: 'Taxi', property: 'doors' }],
      });
      twin.doors = 3;
      await session.commit();

      expect(await db.column('select name from vehicle where id > 3 order by name')).toEqual(['lorry', 'twin']);
    });

    test('passes a unique value and a key from one class to another', async () => {
      const db = await open();
      await db.seed(car('old', { id: 50 }), car('next', { id: 51 }));
      const session = db.orm.session();
      session.remove(await session.getOrThrow(Vehicle, 50));
      (await session.getOrThrow(Car, 51)).plate = 'old';
      session.save([truck('new', { id: 50 }), taxi('last', { id: 52, plate: 'next' })]);
      await session.commit();

      expect(
        described(
          await db.orm
            .session()
            .query(Vehicle)
            .orderBy((v) => v.id)
            .all(),
        ),
      ).toEqual(['Truck new', 'Car next', 'Taxi last']);
      expect(await db.column(`select plate from ${home('car')} where doors > 0 order by id`)).toEqual(['old', 'next']);
    });

    test('stores and removes cycles that run through subclasses', async () => {
      const db = await open();
      const session = db.orm.session();
      const ann = make(Person, { name: 'Ann' });
      const [a, b, self] = [truck('a', { driver: ann }), truck('b'), truck('self')];
      [a.tows, b.tows, self.tows] = [b, a, self];
      ann.favourite = taxi('cab', { owner: ann, riders: [ann] });
      session.save([a, self]);
      await session.commit();
      expect(await db.column(`select tows_id from ${home('truck')} where axles = 2 order by plate`)).toEqual([
        b.id,
        a.id,
        self.id,
      ]);
      expect(await db.column('select favourite_id from person')).toEqual([ann.favourite.id]);

      session.remove([ann, a, b, self]);
      await session.commit();
      expect(await db.column('select id from vehicle union all select id from person')).toEqual([]);
    });

    test('refuses an entity of the wrong class in a relation, and an instance of an abstract class', async () => {
      const db = await fill(await open());
      const session = db.orm.session();
      const ann = await session.getOrThrow(Person, 1);
      ann.favourite = (await session.getOrThrow(Truck, 3)) as never;
      expect((await failureOf(() => session.commit())).message).toMatch(/Person\.favourite/);
      await session.rollback();
      const error = await failureOf(() => {
        session.save(make(Vehicle as never, { name: 'ark' }));
        return session.commit();
      });

      expect(error.message).toMatch(/Vehicle, which is abstract/);
      expect(await db.column('select favourite_id from person where id = 1')).toEqual([null]);
    });

    test('removes references and orphans from every table', async () => {
      const db = await fill(await open());
      const session = db.orm.session();
      const bob = await session.getOrThrow(Person, 2, { include: { vehicles: true } });
      bob.vehicles.pop();
      bob.favourite = null;
      session.remove(session.reference(Vehicle, 2));
      await session.commit();

      expect(await db.column('select id from vehicle')).toEqual([1]);
      expect(await db.column(`select id from ${home('car')}`)).toEqual([1]);
    });

    test('follows a rollback, a failed savepoint, a refresh and a lock', async () => {
      const db = await fill(await open());
      const session = db.orm.session();
      const cab = await session.getOrThrow(Taxi, 2);
      Object.assign(cab, { doors: 1, fare: '9.00' });
      await session.flush();
      await failureOf(() =>
        session.savepoint(async () => {
          cab.fare = '1.00';
          await session.flush();
          throw new Error('no');
        }),
      );
      expect(cab).toMatchObject({ doors: 1, fare: '9.00', version: 2 });
      await session.rollback();
      expect({ ...cab }).toEqual({ id: 2, name: 'cab', version: 1, doors: 5, plate: 'cab', fare: '2.50' });

      await db.run(`update ${home('car')} set doors = 6 where id = 2`);
      await session.refresh(cab);
      expect(cab.doors).toBe(6);
      await db.run(`update ${home('car')} set doors = 7 where id = 2`);
      await session.flush();
      expect(await session.query(Vehicle).lock('update').all()).toContain(cab);
      expect(await session.query(Taxi).lock('update', { skipLocked: true }).all()).toEqual([cab]);
      expect(cab.doors).toBe(7);
      await session.commit();
    });

    test('updates and deletes in bulk just the rows of a class', async () => {
      const db = await fill(await open());
      const session = db.orm.session();
      const [cab, rig] = [await session.getOrThrow(Taxi, 2), await session.getOrThrow(Truck, 3)];

      expect(
        await session
          .query(Car)
          .allRows()
          .update((c) => ({ doors: c.doors.plus(1), name: c.plate.upper() })),
      ).toBe(2);
      expect(await session.query(Vehicle).ofType(Truck).allRows().update({ plate: 'new' })).toBe(1);
      expect([cab.doors, cab.name, cab.plate, cab.version, rig.plate]).toEqual([6, 'CAB', 'cab', 2, 'new']);
      expect(await db.column('select name from vehicle order by id')).toEqual(['MINI', 'CAB', 'rig']);
      expect(await db.sent(() => session.commit())).toEqual([]);
      expect(
        (
          await failureOf(() =>
            session
              .query(Car)
              .allRows()
              .update({ doors: null as never }),
          )
        ).name,
      ).toBe('ValidationError');

      expect(await session.query(Truck).allRows().delete()).toBe(1);
      expect(
        await session
          .query(Car)
          .where((c) => c.doors.eq(5))
          .delete(),
      ).toBe(1);
      expect(await session.get(Vehicle, 3)).toBeNull();
      expect(await db.column('select id from vehicle')).toEqual([2]);
    });

    test('reads entities of a subclass from raw SQL', async () => {
      const session = (await fill(await open())).orm.session();
      const statement = isJoined
        ? sql`select * from vehicle join truck on vehicle_id = id`
        : sql`select * from vehicle where type = 'truck'`;
      const [rig] = await session.execute(statement, Truck);

      expect(rig).toBe(await session.get(Vehicle, 3));
      expect({ ...rig }).toEqual({ id: 3, name: 'rig', version: 1, axles: 2, plate: 'rig' });
    });
  },
);
