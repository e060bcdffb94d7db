import { IsOptional, MinLength, ValidateNested } from 'class-validator';
import { Column, count, Embedded, Entity, field, from, ManyToOne, omit, PrimaryKey, Unique } from 'tenon-orm';
import { classValidator } from 'tenon-orm/class-validator';
import { expect, test } from 'vitest';
import { failureOf, make, open as openOn } from '../support/database.js';
import { type Engine, onEachEngine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

class Point {
  @Column('double') lat!: number;
  @Column('double') lng!: number;
}

class Address {
  @Column('text') @MinLength(2) city!: string;
  @Column('text', { default: 'UK' }) @MinLength(2) country!: string;
  @Column('text', { nullable: true }) zip: string | null = null;
  @Embedded(() => Point, { nullable: true, prefix: '' }) point: Point | null = null;
}

@Entity('shop')
@Unique<Shop>((s) => [s.name, s.address.city])
class Shop {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Embedded(() => Address) @ValidateNested() address!: Address;
  @Embedded(() => Address, { nullable: true, prefix: 'bill_', columns: { zip: 'Post Code' } })
  @ValidateNested()
  @IsOptional()
  billing: Address | null = null;
  @ManyToOne(() => Shop, { nullable: true }) parent?: Shop | null;
}

const ddl = (engine: Engine) => `create table shop (id ${serialKey(engine)}, name text not null,
  address_city text not null, address_country text not null default 'UK', address_zip text,
  address_lat double precision, address_lng double precision,
  bill_city text, bill_country text, "Post Code" text, bill_lat double precision, bill_lng double precision,
  parent_id integer references shop, unique (name, address_city))`;

const at = (city: string, values: Partial<Address> = {}) => make(Address, { city, country: 'UK', ...values });
const shop = (name: string, address: Address, values: Partial<Shop> = {}) => make(Shop, { name, address, ...values });
const york = () => at('York', { zip: 'Y1', point: make(Point, { lat: 54, lng: -1 }) });

onEachSchema('an embedded value', [Shop], ddl, (open) => {
  /** Shop 1 is in York, and has no billing address. Shop 2 is its branch in Bath, billed in York. */
  async function shops(options?: Parameters<typeof open>[0]) {
    const db = await open(options);
    await db.seed(shop('branch', at('Bath'), { billing: york(), parent: shop('main', york()) }));
    return { db, session: db.orm.session() };
  }

  test('is spread over columns, and loads as instances of its classes', async () => {
    const { db, session } = await shops();
    expect(
      await db.rows('select address_city, address_lat, bill_country, "Post Code", bill_lng from shop order by id'),
    ).toEqual([
      { address_city: 'York', address_lat: 54, bill_country: null, 'Post Code': null, bill_lng: null },
      { address_city: 'Bath', address_lat: null, bill_country: 'UK', 'Post Code': 'Y1', bill_lng: -1 },
    ]);
    const [main, branch] = await session
      .query(Shop)
      .orderBy((s) => s.id)
      .all();
    expect([main.address, main.billing, branch.address, branch.billing]).toStrictEqual([
      york(),
      null,
      at('Bath'),
      york(),
    ]);
    expect(await db.sent(() => session.commit())).toEqual([]);

    session.remove([main, branch]);
    await session.commit();
    expect(await db.column('select id from shop')).toEqual([]);
  });

  test('writes just the columns that changed, whether it is edited, replaced or cleared', async () => {
    const { db, session } = await shops();
    const branch = await session.getOrThrow(Shop, 2);
    branch.address = at('Bath');
    expect(await db.sent(() => session.commit())).toEqual([]);
    (branch.billing as Address).zip = 'Y2';
    expect((await db.sent(() => session.commit())).join()).not.toMatch(/bill_|address_/);
    expect(await db.column('select "Post Code" from shop where id = 2')).toEqual(['Y2']);
    branch.billing = null;
    await session.commit();

    expect(await db.column('select coalesce(bill_city, bill_country, "Post Code") from shop')).toEqual([null, null]);
  });

  test('gets its defaults, also when it is frozen or shared, but not when it is null', async () => {
    const db = await open();
    const frozen = Object.freeze(make(Address, { city: 'Ely' }));
    const shared = make(Address, { city: 'Rye' });
    const all = [shop('a', frozen), shop('b', shared, { billing: shared }), shop('c', shared)];
    const session = db.orm.session();
    session.save(all);
    await session.commit();

    expect(all.map((one) => [one.address.country, one.billing?.country])).toEqual([
      ['UK', undefined],
      ['UK', 'UK'],
      ['UK', undefined],
    ]);
    expect(await db.column('select bill_country from shop order by name')).toEqual([null, 'UK', null]);
    expect(await db.sent(() => session.commit())).toEqual([]);
    all[0].billing = make(Address, { city: 'Ayr' });
    expect((await failureOf(() => session.commit())).message).toMatch(/billing\.country: It is undefined/);
  });

  test('that two entities share is restored for each by itself', async () => {
    const { db, session } = await shops();
    const [main, branch] = await session
      .query(Shop)
      .orderBy((s) => s.id)
      .all();
    branch.address = main.address;
    main.billing = Object.freeze(at('Ayr'));
    branch.billing = null;
    await session.flush();
    await session.rollback();

    expect([main.address, main.billing, branch.address, branch.billing]).toStrictEqual([
      york(),
      null,
      at('Bath'),
      york(),
    ]);
    expect(await db.sent(() => session.commit())).toEqual([]);
    await db.run("update shop set bill_city = 'Ely', bill_country = 'UK' where id = 1");
    await session.refresh(main);
    expect(main.billing).toStrictEqual(at('Ely'));
  });

  test('is refused where its columns could not give it back', async () => {
    const { db, session } = await shops();
    const main = await session.getOrThrow(Shop, 1);
    const refused = async (values: object) => {
      Object.assign(main, values);
      const { issues } = await failureOf(() => session.commit());
      await session.rollback();
      return (issues as { property: string }[]).map(({ property }) => property);
    };

    expect(await refused({ address: null })).toEqual(['address']);
    expect(await refused({ address: 'York' })).toEqual(['address']);
    expect(await refused({ billing: undefined })).toEqual(['billing']);
    expect(await refused({ billing: at(null as never) })).toEqual(['billing.city']);
    expect(await refused({ address: at('Ely', { point: { lat: null, lng: null } as never }) })).toEqual([
      'address.point',
    ]);
    expect(main.address).toStrictEqual(york());
    await db.run(`update shop set bill_city = null where id = 2`);
    expect((await failureOf(() => session.get(Shop, 2))).message).toMatch(/column "bill_city" of table "shop".*2/);
  });

  test('filters by a member and as a whole', async () => {
    const { session } = await shops();
    const names = (filter: Parameters<ReturnType<typeof session.query<Shop>>['where']>[0]) =>
      session
        .query(Shop)
        .where(filter)
        .orderBy((s) => s.address.city)
        .select((s) => s.name)
        .all();

    expect(await names((s) => s.address.point.lat.gt(50))).toEqual(['main']);
    expect(await names((s) => s.parent.address.city.eq('York'))).toEqual(['branch']);
    expect(await names((s) => field(s, 'billing.point.lng').lt(0))).toEqual(['branch']);
    expect(await names({ address: at('Bath') })).toEqual(['branch']);
    expect(await names((s) => s.billing.isNull())).toEqual(['main']);
    expect(await names((s) => s.billing.ne(york()))).toEqual(['main']);
    expect(await names((s) => s.address.in([york(), at('Bath')]))).toEqual(['branch', 'main']);
    expect(await names((s) => s.billing.eq(s.parent.address))).toEqual(['branch', 'main']);
    expect((await failureOf(() => names({ address: { city: 'Bath' } as never }))).message).toMatch(
      /address\.country.*undefined/,
    );
    expect((await failureOf(() => names((s) => field(s, 'address.town').eq('x')))).message).toMatch(
      /Shop\.address has no mapped property "town"/,
    );
  });

  test('is selected, grouped and passed through a subquery', async () => {
    const { session } = await shops();
    const all = session.query(Shop).orderBy((s) => s.id);

    expect(await all.select((s) => s.billing).all()).toStrictEqual([null, york()]);
    expect(await all.select((s) => s.parent.address).all()).toStrictEqual([null, york()]);
    expect(await all.select((s) => s.parent.address.point).all()).toStrictEqual([null, york().point]);
    expect(await all.select((s) => omit(s, 'billing', 'id')).first()).toStrictEqual({ name: 'main', address: york() });
    expect(
      await all
        .select(() =>
          from(Shop)
            .orderBy((o) => o.id)
            .select((o) => o.billing),
        )
        .first(),
    ).toStrictEqual([null, york()]);
    expect(
      await session
        .query(Shop)
        .groupBy((s) => s.address)
        .orderBy((s) => s.address.city)
        .select((s) => ({ at: s.address, n: count() }))
        .all(),
    ).toStrictEqual([
      { at: at('Bath'), n: 1 },
      { at: york(), n: 1 },
    ]);
    const inner = session.query(from(from(Shop).select((s) => ({ at: s.address }))));
    expect(await inner.where((s) => s.at.city.eq('York')).all()).toStrictEqual([{ at: york() }]);
    expect(await inner.where((s) => s.at.eq(york())).count()).toBe(1);
    expect(await inner.where({ at: york() }).count()).toBe(1);
  });

  test('takes part in a unique rule', async () => {
    const { db, session } = await shops();
    const twin = shop('main', at('York'));
    session.save(twin);
    expect(await failureOf(() => session.commit())).toMatchObject({
      name: 'UniqueViolationError',
      properties: ['name', 'address.city'],
    });
    (await session.getOrThrow(Shop, 1)).address.city = 'Hull';
    await session.commit();

    expect(await db.column("select address_city from shop where name = 'main' order by id")).toEqual(['Hull', 'York']);
  });

  test('is set by a bulk update', async () => {
    const { db, session } = await shops();
    const branch = await session.getOrThrow(Shop, 2);
    await session.query(Shop).where({ id: 2 }).update({ address: york(), billing: null });
    expect([branch.address, branch.billing]).toStrictEqual([york(), null]);
    await session
      .query(Shop)
      .allRows()
      .update((s) => ({ billing: s.address }));

    expect(branch.billing).toStrictEqual(york());
    expect(await db.column('select bill_lat from shop')).toEqual([54, 54]);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('is checked by class-validator, apart from what a default fills in', async () => {
    const { db, session } = await shops({ plugins: [classValidator()] });
    const added = shop('new', make(Address, { city: 'X' }));
    session.save(added);
    expect(await failureOf(() => session.commit())).toMatchObject({
      issues: [{ entity: 'Shop', property: 'address.city' }],
    });
    added.address.city = 'Ely';
    await session.commit();

    expect(await db.column("select address_country from shop where name = 'new'")).toEqual(['UK']);
  });
});

onEachEngine('a required value inside a nullable one', (engine) => {
  class Stop {
    @Embedded(() => Point) point!: Point;
  }

  @Entity()
  class Trip {
    @PrimaryKey() id!: number;
    @Embedded(() => Stop) start!: Stop;
    @Embedded(() => Stop, { nullable: true }) end: Stop | null = null;
    @ManyToOne(() => Trip, { nullable: true }) next?: Trip | null;
  }

  test('is selected as null where that one, or its row, is missing', async () => {
    const db = await openOn(engine, [Trip]);
    const stop = make(Stop, { point: make(Point, { lat: 1, lng: 2 }) });
    await db.seed(make(Trip, { id: 1, start: stop, end: stop, next: make(Trip, { id: 2, start: stop }) }));
    const trips = db.orm
      .session()
      .query(Trip)
      .orderBy((t) => t.id);

    expect(await trips.select((t) => t.end.point).all()).toStrictEqual([stop.point, null]);
    expect(await trips.select((t) => t.next.start.point).all()).toStrictEqual([stop.point, null]);
    expect(await trips.select((t) => t.next.end).all()).toStrictEqual([null, null]);
  });
});
