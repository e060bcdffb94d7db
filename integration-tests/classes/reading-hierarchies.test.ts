import { count, from, ofType, omit, same, walk } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { described, onEachLayout } from './fleet.js';

onEachLayout('reading a hierarchy', ({ Person, Vehicle, Car, Taxi, Truck, fill, layout }, open) => {
  const ALL = ['Car mini', 'Taxi cab', 'Truck rig'];

  test('gives each row its class and its own properties, as one object, in one statement', async () => {
    const db = await fill(await open());
    const session = db.orm.session();
    const query = session.query(Vehicle).orderBy((v) => v.id);
    expect(await db.sent(() => query.all())).toHaveLength(1);
    const all = await query.all();

    expect(described(all)).toEqual(ALL);
    expect(all.map((one) => ({ ...one }))).toEqual([
      { id: 1, name: 'mini', version: 1, doors: 4, plate: 'mini' },
      { id: 2, name: 'cab', version: 1, doors: 5, plate: 'cab', fare: '2.50' },
      { id: 3, name: 'rig', version: 1, axles: 2, plate: 'rig' },
    ]);
    expect(await session.get(Car, 2)).toBe(all[1]);
    expect(await session.query(Taxi).one()).toBe(all[1]);
    expect(await session.get(Truck, 2)).toBeNull();
    expect(await db.orm.session().get(Truck, 2)).toBeNull();
    expect(await db.sent(() => session.commit())).toEqual([]);
    expect(described(await query.untracked().all())).toEqual(ALL);
    const streamed = [];
    for await (const one of query.include({ owner: true }).stream({ batchSize: 2 })) streamed.push(one);
    expect(described(streamed)).toEqual(ALL);
  });

  test('answers concurrent gets for several classes each by its own class', async () => {
    const session = (await fill(await open())).orm.session();
    const found = await Promise.all([
      session.get(Truck, 1),
      session.get(Car, 1),
      session.get(Vehicle, 3),
      session.get(Taxi, 1),
    ]);
    expect(described(found)).toEqual([null, 'Car mini', 'Truck rig', null]);
  });

  test('turns a reference to the base into its subclass, in place', async () => {
    const session = (await fill(await open())).orm.session();
    const reference = session.reference(Vehicle, 2);
    expect(await session.get(Taxi, 2)).toBe(reference);
    expect(reference).toBeInstanceOf(Taxi);
    expect(reference).toMatchObject({ fare: '2.50' });
    expect(await failureOf(() => session.reference(Truck, 2))).toHaveProperty('code');
  });

  test('loads relations to and from subclasses', async () => {
    const session = (await fill(await open())).orm.session();
    const [ann, bob] = await session
      .query(Person)
      .orderBy((p) => p.id)
      .include({ vehicles: true, favourite: true, rides: true, trucks: { tows: { owner: true } } })
      .all();

    expect(described(ann.vehicles)).toEqual(['Car mini', 'Taxi cab']);
    expect(described([ann.favourite, bob.favourite, ...bob.rides])).toEqual([null, 'Taxi cab', 'Taxi cab']);
    expect(described([...ann.trucks, ...bob.trucks])).toEqual(['Truck rig']);
    expect(bob.trucks[0].tows).toBe(ann.vehicles[0]);
    const cars = await session
      .query(Vehicle)
      .ofType(Car)
      .include({ riders: true })
      .orderBy((c) => c.doors)
      .all();
    expect(cars.map((one) => described(one.riders))).toEqual([[], ['Person Bob']]);
  });

  test('narrows a query, a collection and a row', async () => {
    const session = (await fill(await open())).orm.session();
    const vehicles = session.query(Vehicle).orderBy((v) => v.id);
    const people = session.query(Person).orderBy((p) => p.id);

    expect(described(await vehicles.ofType(Car).all())).toEqual(['Car mini', 'Taxi cab']);
    expect(
      described(
        await vehicles
          .ofType(Car)
          .ofType(Taxi)
          .where((t) => t.fare.gt('1'))
          .all(),
      ),
    ).toEqual(['Taxi cab']);
    expect(await vehicles.ofType(Truck).where({ plate: 'cab' }).count()).toBe(0);
    expect(await people.select((p) => p.vehicles.ofType(Car).count((c) => c.doors.gt(4))).all()).toEqual([1, 0, 0]);
    expect((await people.select((p) => p.vehicles.ofType(Taxi)).all()).map(described)).toEqual([['Taxi cab'], [], []]);
    expect(await vehicles.select((v) => ofType(v, Truck).plate).all()).toEqual([null, null, 'rig']);
    expect(described(await vehicles.select((v) => ofType(v, Car)).all())).toEqual(['Car mini', 'Taxi cab', null]);
    expect(await vehicles.select((v) => ofType(v, Truck).driver.name).all()).toEqual([null, null, 'Bob']);
    expect(await vehicles.select((v) => ofType(v, Car).riders.count()).all()).toEqual([0, 1, 0]);
    expect(await vehicles.select((v) => ofType(v, Taxi).isNull()).all()).toEqual([true, false, true]);
    expect(await people.select((p) => ofType(p.favourite, Taxi).fare).all()).toEqual([null, '2.50', null]);
    expect(
      await session
        .query(Truck)
        .select((t) => ofType(t.tows, Car).doors)
        .all(),
    ).toEqual([4]);
    expect(
      await session
        .query(Taxi)
        .select((t) => omit(t, 'version'))
        .all(),
    ).toEqual([{ id: 2, name: 'cab', doors: 5, plate: 'cab', fare: '2.50' }]);
    expect(
      (
        await failureOf(() =>
          session
            .query(Car)
            .ofType(Truck as never)
            .all(),
        )
      ).message,
    ).toMatch(/Truck is no entity that extends Car/);
  });

  test('joins a subclass in every way', async () => {
    const session = (await fill(await open())).orm.session();
    const pairs = (rows: { p: string | null; c: string | null }[]) => rows.map(({ p, c }) => `${p} ${c}`).sort();
    const [people, cars] = [session.query(Person), session.query(Car)];

    expect(
      pairs(
        await people
          .join(Car, (p, c) => same(c.owner, p))
          .select((p, c) => ({ p: p.name, c: c.plate }))
          .all(),
      ),
    ).toEqual(['Ann cab', 'Ann mini']);
    expect(
      pairs(
        await people
          .leftJoin(Taxi, (p, c) => same(c.owner, p))
          .select((p, c) => ({ p: p.name, c: c.plate }))
          .all(),
      ),
    ).toEqual(['Ann cab', 'Bob null', 'Cy null']);
    expect(
      pairs(
        await people
          .rightJoin(Car, (p, c) => same(p.favourite, c))
          .select((p, c) => ({ p: p.name, c: c.plate }))
          .all(),
      ),
    ).toEqual(['Bob cab', 'null mini']);
    expect(
      pairs(
        await people
          .fullJoin(Car, (p, c) => c.doors.minus(3).eq(p.id.plus(1)))
          .select((p, c) => ({ p: p.name, c: c.plate }))
          .all(),
      ),
    ).toEqual(['Ann cab', 'Bob null', 'Cy null', 'null mini']);
    expect(
      pairs(
        await cars
          .fullJoin(Person, (c, p) => same(c.owner, p))
          .select((c, p) => ({ p: p.name, c: c.plate }))
          .all(),
      ),
    ).toEqual(['Ann cab', 'Ann mini', 'Bob null', 'Cy null']);
    expect(
      pairs(
        await people
          .leftJoin((p) => p.trucks)
          .select((p, c) => ({ p: p.name, c: c.plate }))
          .all(),
      ),
    ).toEqual(['Ann null', 'Bob rig', 'Cy null']);
    expect(
      pairs(
        await people
          .leftJoin((p) => p.rides)
          .select((p, c) => ({ p: p.name, c: c.plate }))
          .all(),
      ),
    ).toEqual(['Ann null', 'Bob cab', 'Cy null']);
    expect(
      pairs(
        await people
          .leftJoin((p) => p.vehicles.ofType(Taxi))
          .select((p, c) => ({ p: p.name, c: c.plate }))
          .all(),
      ),
    ).toEqual(['Ann cab', 'Bob null', 'Cy null']);
    expect(await people.crossJoin(Car).count()).toBe(6);
    expect(
      described(
        await people
          .leftJoin((p) => p.vehicles)
          .orderBy((p, v) => [p.id, v.id])
          .select((_, v) => v)
          .all(),
      ),
    ).toEqual([...ALL, null]);
  });

  test('groups, pages, wraps and walks', async () => {
    const session = (await fill(await open())).orm.session();
    const grouped = await session
      .query(Car)
      .leftJoin((c) => c.riders)
      .groupBy((c) => c)
      .orderBy((c) => c.doors)
      .select((c, p) => ({ c, riders: p.id.count() }))
      .all();
    expect(grouped.map(({ c, riders }) => [...described([c]), riders])).toEqual([
      ['Car mini', 0],
      ['Taxi cab', 1],
    ]);
    expect(
      await session
        .query(Vehicle)
        .groupBy((v) => ofType(v, Car).doors)
        .orderBy((v) => ofType(v, Car).doors)
        .select((v) => ({ doors: ofType(v, Car).doors, n: count() }))
        .all(),
    ).toEqual([4, 5, null].map((doors) => ({ doors, n: 1 })));

    const byPlate = session.query(Car).orderBy((c) => c.plate);
    const { next } = await byPlate.cursorPage({ pageSize: 1 });
    expect(described((await byPlate.cursorPage({ pageSize: 1, after: next })).items)).toEqual(['Car mini']);
    const wrapped = session.query(
      from(
        from(Vehicle)
          .orderBy((v) => v.id)
          .limit(2),
      ),
    );
    expect(described(await wrapped.where((v) => ofType(v, Car).doors.eq(5)).all())).toEqual(['Taxi cab']);
    expect(
      described(
        await session
          .query(Vehicle)
          .where({ id: 1 })
          .union(from(Vehicle).where({ id: 3 }))
          .orderBy((v) => v.id)
          .all(),
      ),
    ).toEqual(['Car mini', 'Truck rig']);

    const chain = await walk(session.query(Vehicle).where({ id: 3 }), (v) => ofType(v, Truck).tows)
      .orderBy((w) => w.depth)
      .all();
    expect(described(chain.map(({ node }) => node))).toEqual(['Truck rig', 'Car mini']);
  });

  test('names the table, key and column of a row that is of no class', async () => {
    const db = await open();
    const isStored = layout !== 'joined tables with no discriminator';
    await db.run(
      `insert into vehicle (id, name, version${isStored ? ', type' : ''}) values (7, 'ark', 1${isStored ? ", 'boat'" : ''})`,
    );
    const error = await failureOf(() => db.orm.session().query(Vehicle).all());

    expect(error.name).toBe('DataError');
    expect(error.message).toMatch(
      isStored ? /column "type" of table "vehicle".*7.*car, taxi, truck/ : /7.*table "vehicle".*abstract/,
    );
    expect(error.message).not.toMatch(/tenon_class/);
  });
});
