import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachLayout } from './fleet.js';

onEachLayout(
  'the key of a row of another class',
  ({ Person, Vehicle, Car, Taxi, Truck, fill, isJoined, home }, open) => {
    test('removes nothing', async () => {
      const db = await fill(await open());
      const session = db.orm.session();
      session.remove(session.reference(Car, 3));
      await session.commit().catch(() => {});

      expect(await db.column('select id from vehicle order by id')).toEqual([1, 2, 3]);
    });

    test('is not stored in a relation', async () => {
      const db = await fill(await open());
      const session = db.orm.session();
      (await session.getOrThrow(Person, 1)).favourite = session.reference(Car, 3);
      await failureOf(() => session.commit());

      expect(await db.column('select favourite_id from person where id = 1')).toEqual([null]);
    });

    test('does not hide the row from a query', async () => {
      const session = (await fill(await open())).orm.session();
      session.reference(Car, 3);

      expect(await session.get(Car, 3).catch(() => null)).toBeNull();
      expect((await failureOf(() => session.query(Vehicle).all())).message).toMatch(/as a Car, but its row is a Truck/);
    });

    test.skipIf(isJoined)('in a stored foreign key is an error that names the row', async () => {
      const db = await fill(await open());
      await db.run('update person set favourite_id = 3 where id = 1');
      for (const isTracked of [false, true]) {
        const session = db.orm.session();
        if (isTracked) await session.get(Truck, 3);
        const error = await failureOf(() => session.get(Person, 1, { include: { favourite: true } }));

        expect(error.message).toMatch(/Person\(id: 1\)/);
      }
    });

    test('is no obstacle once a reference is narrowed to the right subclass', async () => {
      const db = await fill(await open());
      const session = db.orm.session();
      const cab = session.reference(Vehicle, 2);
      expect(session.reference(Taxi, 2)).toBe(cab);
      expect(cab).toBeInstanceOf(Taxi);
      (await session.getOrThrow(Truck, 3)).tows = cab;
      await session.commit();

      expect(await db.column(`select tows_id from ${home('truck')} where axles = 2`)).toEqual([2]);
    });
  },
);
