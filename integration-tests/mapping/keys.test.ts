import {
  Column,
  DataError,
  defineType,
  Entity,
  ManyToOne,
  PrimaryKey,
  QueryError,
  type Relation,
  ValidationError,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

const UUID = '0190a0b0-c0d0-7e0f-8a1b-2c3d4e5f6a7b';
const HUGE = 1000000000000000001n;

@Entity('item')
class Item {
  @PrimaryKey() id!: number;
  @Column('text', { default: '' }) name!: string;
}

@Entity('device')
class Device {
  @PrimaryKey('uuid') id!: string;
  @Column('text', { default: '' }) name!: string;
}

@Entity('pair')
class Pair {
  @PrimaryKey() left!: string;
  @PrimaryKey() right!: string;
  @Column() name!: string;
}

@Entity('account')
class Account {
  @PrimaryKey('bigint') id!: bigint;
  @ManyToOne(() => Account, { nullable: true }) parent?: Relation<Account> | null;
}

onEachEngine('generated keys', (engine) => {
  test("are filled in by the commit, each with its own row's, and never return after a delete", async () => {
    const db = await open(engine, [Item]);
    const items = ['a', 'b', 'c'].map((name) => make(Item, { name }));
    await db.seed(items);
    expect(await db.rows('select id, name from item order by name')).toEqual(items.map((item) => ({ ...item })));
    await db.run('delete from item');
    const next = new Item();
    await db.seed(next);
    expect(next.id).toBe(4);
  });

  test('give way to an assigned key, 0 too', async () => {
    const db = await open(engine, [Item]);
    await db.seed(make(Item, { id: 0 }), make(Item, { id: -5 }), new Item());
    expect(await db.column('select id from item order by id')).toEqual([-5, 0, 1]);
    const session = db.orm.session();
    (await session.getOrThrow(Item, 0)).name = 'zero';
    await session.commit();
    expect(await db.column("select id from item where name = 'zero'")).toEqual([0]);
  });

  test('work for a bigint, and for a table with no other column', async () => {
    @Entity('ticket')
    class Ticket {
      @PrimaryKey() id!: bigint;
    }
    const db = await open(engine, [Ticket]);
    const tickets = [new Ticket(), new Ticket(), new Ticket()];
    await db.seed(tickets[0]);
    await db.seed(tickets.slice(1));
    expect(tickets.map(({ id }) => id)).toEqual([1n, 2n, 3n]);
  });

  test.each(
    engine.pick({
      sqlite: ['integer primary key', 'int primary key default (abs(random() % 1000000000))'],
      postgres: [
        'serial primary key',
        'bigserial primary key',
        'integer generated always as identity primary key',
        'integer primary key default (random() * 1e9)',
      ],
    }),
  )('come from a hand-written "%s"', async (key) => {
    const db = await open(engine, [Item], { ddl: `create table item (id ${key}, name text not null)` });
    const items = ['a', 'b', 'c'].map((name) => make(Item, { name }));
    await db.seed(items[0]);
    await db.seed(items.slice(1));
    expect(await db.column('select cast(id as integer) from item order by name')).toEqual(items.map(({ id }) => id));
  });

  test('are an error on an INT PRIMARY KEY, which generates nothing', async () => {
    const db = await open(engine, [Item], { ddl: 'create table item (id int primary key, name text)' });
    const item = new Item();
    const error = await failureOf(() => db.seed(item));
    expect(error.message).toMatch(
      engine.pick({ sqlite: /no key for Item\.id.*generated: false/, postgres: /^Item\.id/ }),
    );
    expect(item.id).toBeUndefined();
    expect(await db.rows('select * from item')).toEqual([]);
  });

  test('are UUIDs of version 7, in ascending order', async () => {
    const db = await open(engine, [Device]);
    const devices = Array.from({ length: 5000 }, () => new Device());
    await db.seed(devices);
    const ids = devices.map(({ id }) => id);
    expect(ids.filter((id) => !/^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(id))).toEqual(
      [],
    );
    expect(await db.column('select id from device order by id')).toEqual(ids);
  });

  test('continue above an assigned key', async () => {
    const db = await open(engine, [Item]);
    await db.seed(make(Item, { id: 50 }));
    await db.seed(new Item());
    expect(await db.column('select id from item where id <> 50')).toEqual([51]);
  });

  test('may be one part of a composite key, where the engine can', async () => {
    @Entity('entry')
    class Entry {
      @PrimaryKey() tenant!: string;
      @PrimaryKey({ generated: true }) id!: number;
    }
    if (engine.name === 'sqlite') return expect(open(engine, [Entry])).rejects.toThrow(/^Entry\.id: SQLite cannot/);
    const db = await open(engine, [Entry]);
    const entries = ['a', 'b'].map((tenant) => make(Entry, { tenant }));
    await db.seed(entries);
    expect(await db.rows('select * from entry order by tenant')).toEqual(entries.map((entry) => ({ ...entry })));
  });

  test('can be turned off', async () => {
    @Entity('country')
    class Country {
      @PrimaryKey({ generated: false }) code!: number;
    }
    const db = await open(engine, [Country]);
    await expect(db.seed(new Country())).rejects.toThrow(/^Country\.code: It has no value/);
    await db.seed(make(Country, { code: 49 }));
    expect(await db.column('select code from country')).toEqual([49]);
  });
});

onEachEngine('the identity of a row', (engine) => {
  test("tells the composite keys ('a', 'b,c') and ('a,b', 'c') apart", async () => {
    const db = await open(engine, [Pair]);
    const keys = [
      ['a', 'b,c'],
      ['a,b', 'c'],
      ['a","b', 'c'],
      ['a', 'b","c'],
      ['', ''],
    ].map(([left, right]) => ({ left, right }));
    await db.seed(keys.map((key, i) => make(Pair, { ...key, name: `${i}` })));
    const session = db.orm.session();
    const pairs = await Promise.all(keys.map((key) => session.getOrThrow(Pair, key)));
    expect(pairs.map(({ name }) => name)).toEqual(['0', '1', '2', '3', '4']);

    for (const pair of pairs.slice(0, 2)) pair.name += '!';
    session.remove(pairs.slice(2, 4));
    await session.commit();
    expect(await db.column('select name from pair order by name')).toEqual(['0!', '1!', '4']);
  });

  test('needs every part of a composite key', async () => {
    const db = await open(engine, [Pair]);
    await expect(db.seed(make(Pair, { left: 'a', name: '' }))).rejects.toThrow(ValidationError);
    expect(await failureOf(() => db.orm.session().get(Pair, { left: 'a' }))).toBeInstanceOf(QueryError);
  });

  test('is one for a UUID in either letter case', async () => {
    const db = await open(engine, [Device]);
    const session = db.orm.session();
    const device = make(Device, { id: UUID.toUpperCase() });
    session.save(device);
    await session.commit();
    expect(await db.column('select id from device')).toEqual([UUID]);
    expect(await session.get(Device, UUID)).toBe(device);
    expect(await session.query(Device).where({ id: UUID.toUpperCase() }).one()).toBe(device);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  const slug = defineType({ base: 'text', toDatabase: (url: URL) => url.href, fromDatabase: (text) => new URL(text) });
  test.each([
    ['Date', PrimaryKey('timestamp'), (n: number) => new Date(n)],
    ['bytes', PrimaryKey('bytes'), (n: number) => new Uint8Array([n])],
    ['date', PrimaryKey('date'), (n: number) => `2026-01-0${n}`],
    ['decimal', PrimaryKey('decimal', { precision: 5, scale: 2 }), (n: number) => `${n}.5`],
    ['custom', PrimaryKey(slug), (n: number) => new URL(`https://example.com/${n}`)],
  ])('is one for equal %s keys, by get, by query and through a relation', async (_, decorator, key) => {
    @Entity('reading')
    class Reading {
      @(decorator as PropertyDecorator) id!: string | object;
      @Column() name!: string;
      @ManyToOne(() => Reading, { nullable: true }) previous?: Relation<Reading> | null;
    }
    const db = await open(engine, [Reading]);
    const previous = make(Reading, { id: key(1), name: 'first' });
    await db.seed(make(Reading, { id: key(2), name: 'second', previous }));

    const session = db.orm.session();
    const second = await session.getOrThrow(Reading, key(2), { include: { previous: true } });
    const first = await session.getOrThrow(Reading, key(1));
    expect(second.previous).toBe(first);
    expect(await session.query(Reading).where({ name: 'first' }).one()).toBe(first);
    for (const reading of [first, second]) reading.name += '!';
    await session.commit();
    expect(await db.column('select name from reading order by name')).toEqual(['first!', 'second!']);
  });

  test('tells apart timestamp keys that are a microsecond apart', async () => {
    @Entity('tick')
    class Tick {
      @PrimaryKey() at!: Date;
      @Column() name!: string;
    }
    const db = await open(engine, [Tick]);
    await db.run("insert into tick values ('2026-01-01 10:00:00.000001', 'a'), ('2026-01-01 10:00:00.000002', 'b')");
    const session = db.orm.session();
    for (const tick of await session.query(Tick).all()) tick.name += '!';
    await session.commit();
    expect(await db.column('select name from tick order by at')).toEqual(['a!', 'b!']);
  });

  test('is exact for the key 1000000000000000001, directly and by include', async () => {
    const db = await open(engine, [Account]);
    await db.seed(make(Account, { id: HUGE - 1n, parent: make(Account, { id: HUGE }) }));
    expect(await db.column('select cast(id as text) from account where parent_id is null')).toEqual([`${HUGE}`]);
    expect((await db.orm.session().getOrThrow(Account, HUGE)).id).toBe(HUGE);
    const child = await db.orm.session().getOrThrow(Account, HUGE - 1n, { include: { parent: true } });
    expect([child.id, child.parent?.id]).toEqual([HUGE - 1n, HUGE]);
  });

  test('is an error where a number cannot hold the key, and shows no rounded one', async () => {
    const ddl = `create table item (id bigint primary key, name text); insert into item values (${HUGE}, '')`;
    const db = await open(engine, [Item], { ddl });
    const error = await failureOf(() => db.orm.session().query(Item).all());
    expect(error).toBeInstanceOf(DataError);
    expect(error.message).toMatch(/Item\.id.*'bigint'/);
    expect(error.message).not.toContain(`${HUGE - 1n}`);
  });
});
