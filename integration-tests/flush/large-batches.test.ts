import Database from 'better-sqlite3';
import {
  Column,
  Entity,
  ManyToMany,
  ManyToOne,
  OptimisticLockError,
  PrimaryKey,
  sql,
  UniqueViolationError,
  Version,
} from 'tenon-orm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, make, open, type TestDatabase } from '../support/database.js';
import { onEachEngine, sqliteEngine } from '../support/engines.js';

/** Enough for several of the groups in which SQLite writes, and for a rest. */
const SIZE = 237;
const NUMBERS = Array.from({ length: SIZE }, (_, i) => i + 1);

@Entity('mark')
class Mark {
  @PrimaryKey('text') shelf!: string;
  @PrimaryKey('integer') place!: number;
  @Column('text') note = '';
}

@Entity('item')
class Item {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
  @Column('decimal', { precision: 8, scale: 2, nullable: true }) price: string | null = null;
  @Column('boolean') isSold = false;
  @Version() version!: number;
}

@Entity('basket')
class Basket {
  @PrimaryKey() id!: number;
  @ManyToMany(() => Item) items: Item[] = [];
}

@Entity('token')
class Token {
  @PrimaryKey('bytes') id!: Uint8Array;
  @Column('text') note = '';
}

@Entity({ table: 'tool', inheritance: 'joined' })
class Tool {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @ManyToOne(() => Item, { none: 0 }) item?: Item | null;
}

@Entity('saw')
class Saw extends Tool {
  @Column('integer') teeth!: number;
}

const items = () => NUMBERS.map((n) => make(Item, { name: `item ${n}`, price: n % 7 ? `${n}.50` : null }));
const names = (db: TestDatabase) => db.rows('select id, name from item order by id');
const keysAndNames = (list: Item[]) => list.map(({ id, name }) => ({ id, name }));

onEachEngine('a large batch', (engine) => {
  test('gives each row its own values and a key that was never used', async () => {
    const db = await open(engine, [Item]);
    await db.seed(make(Item, { name: 'gone' }));
    await db.run('delete from item');
    const saved = items();
    await db.seed(saved);
    expect(await names(db)).toEqual(keysAndNames(saved));
    expect(saved.map(({ id }) => id)).toEqual(NUMBERS.map((n) => n + 1));
    const prices = await db.column('select price from item order by id');
    expect(prices.map((price) => price && Number(price))).toEqual(saved.map(({ price }) => price && Number(price)));

    await db.run('delete from item');
    const next = make(Item, { name: 'next' });
    await db.seed(next);
    expect(next.id).toBe(SIZE + 2);
  });

  test('updates and deletes just its own rows, by a composite key', async () => {
    const db = await open(engine, [Mark]);
    await db.seed(NUMBERS.flatMap((place) => ['1', '01'].map((shelf) => make(Mark, { shelf, place }))));
    const session = db.orm.session();
    const marks = await session.query(Mark).where({ shelf: '1' }).all();
    for (const mark of marks) mark.note = `${mark.place}`;
    await session.commit();
    expect(await db.column('select distinct shelf from mark where note = cast(place as text)')).toEqual(['1']);
    expect(await db.column("select distinct shelf from mark where note = ''")).toEqual(['01']);
    session.remove(marks);
    await session.commit();
    expect(await db.column('select shelf from mark')).toEqual(NUMBERS.map(() => '01'));
  });

  test.each(['update', 'delete'])('names the one stale row of an %s, and then commits without it', async (kind) => {
    const db = await open(engine, [Item]);
    await db.seed(items());
    const session = db.orm.session();
    const all = await session.query(Item).all();
    if (kind === 'delete') session.remove(all);
    else for (const item of all) item.isSold = true;
    await db.run('update item set version = 5 where id = 120');

    const error = await failureOf(() => session.commit());
    expect(error).toBeInstanceOf(OptimisticLockError);
    expect(error.key).toBe(120);
    expect(await db.column('select id from item where not is_sold order by id')).toEqual(NUMBERS);
    session.detach(session.reference(Item, 120));
    await session.commit();
    expect(await db.column('select id from item where not is_sold')).toEqual([120]);
  });

  test('that breaks a constraint stores nothing, and then everything', async () => {
    const db = await open(engine, [Item]);
    const saved = items();
    saved[130].name = 'item 3';
    const session = db.orm.session();
    session.save(saved);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    expect([await names(db), saved.filter(({ id }) => id !== undefined)]).toEqual([[], []]);
    saved[130].name = 'mended';
    await session.commit();
    expect(await names(db)).toEqual(keysAndNames(saved));
  });

  test('of a joined hierarchy keeps the parts of each row together, and writes what stands for no row', async () => {
    const db = await open(engine, [Item, Tool, Saw]);
    const item = make(Item, { name: 'only' });
    const tools = NUMBERS.map((n) => make(n % 3 ? Saw : Tool, { name: `${n}`, item: n % 2 ? item : null }));
    const saws = tools.filter((tool) => tool instanceof Saw);
    for (const saw of saws) saw.teeth = Number(saw.name);
    const stored = () => db.rows('select name, item_id, teeth from tool left join saw using (id) order by id');
    const wanted = (list: Tool[]) =>
      list
        .toSorted((a, b) => a.id - b.id)
        .map((tool) => ({ name: tool.name, item_id: tool.item ? 1 : 0, teeth: (tool as Saw).teeth ?? null }));
    const session = db.orm.session();
    session.save(tools);
    await session.commit();
    expect(await stored()).toEqual(wanted(tools));

    for (const saw of saws) Object.assign(saw, { teeth: -saw.teeth, item: saw.item ? null : item });
    await session.commit();
    expect(await stored()).toEqual(wanted(tools));
    session.remove(tools.slice(9));
    await session.commit();
    expect(await stored()).toEqual(wanted(tools.slice(0, 9)));
  });

  test('that fails in a savepoint undoes all its rows, and no earlier ones', async () => {
    const db = await open(engine, [Item]);
    const session = db.orm.session();
    const earlier = make(Item, { name: 'item 200' });
    session.save(earlier);
    await expect(session.savepoint(async () => session.save(items()))).rejects.toThrow(UniqueViolationError);
    await session.commit();
    expect(await names(db)).toEqual(keysAndNames([earlier]));
  });

  test('of links skips those that exist, and unlinks those that it names', async () => {
    const db = await open(engine, [Item, Basket]);
    await db.seed(items(), make(Basket), make(Basket));
    await db.run('insert into basket_items (basket_id, item_id) values (1, 70), (2, 70)');
    const session = db.orm.session();
    const all = NUMBERS.map((id) => session.reference(Item, id));
    session.link(session.reference(Basket, 1), 'items', all);
    await session.commit();
    expect(await db.column('select item_id from basket_items where basket_id = 1 order by 1')).toEqual(NUMBERS);
    session.unlink(session.reference(Basket, 1), 'items', all.slice(1));
    await session.commit();
    expect(await db.column('select item_id from basket_items order by 1')).toEqual([1, 70]);
  });

  test('does not let a key that two rows have make up for a row that is gone', async () => {
    const db = await open(engine, [Mark], { ddl: 'create table mark (shelf text, place integer, note text)' });
    await db.seed(NUMBERS.map((place) => make(Mark, { shelf: 'a', place })));
    const session = db.orm.session();
    for (const mark of await session.query(Mark).all()) mark.note = 'edited';
    await db.run('update mark set place = 10 where place = 11');
    await expect(session.commit()).rejects.toThrow(/Several rows/);
    expect(await db.column('select distinct note from mark')).toEqual(['']);
  });
});

test('on SQLite, a large batch gets the right keys though a trigger adds rows to its table', async () => {
  const db = await open(sqliteEngine, [Item]);
  await db.run(`create trigger copy after insert on item when new.name like 'item %0' begin
    insert into item (name, is_sold, version) values ('copy of ' || new.name, 0, 1); end`);
  const saved = items();
  await db.seed(saved);
  expect(await db.rows("select id, name from item where name like 'item%' order by id")).toEqual(keysAndNames(saved));
});

test.each(['trigger', 'temp trigger'])(
  'on SQLite, a large batch notices a %s made after an earlier batch',
  async (kind) => {
    const db = await open(sqliteEngine, [Item]);
    const session = db.orm.session();
    session.save(items());
    await session.flush();
    const body = sql`leap after insert on item when new.name = 'later 10' begin
      insert into item (id, name, is_sold, version) values (10000, 'leap', 0, 1); end`;
    await session.execute(kind === 'trigger' ? sql`create trigger ${body}` : sql`create temp trigger ${body}`);
    const later = NUMBERS.map((n) => make(Item, { name: `later ${n}` }));
    session.save(later);
    await session.commit();
    expect(await db.rows("select id, name from item where name like 'later%' order by id")).toEqual(
      keysAndNames(later),
    );
    // A group would have brought keys of its own.
    expect(later.find(({ name }) => name === 'later 11')?.id).toBe(10001);
  },
);

test('on SQLite, a large batch that fills the file stores nothing, and everything once there is room', async () => {
  const db = await open(sqliteEngine, [Item]);
  const limit = (pages: number) => db.orm.session().execute(sql`pragma max_page_count = ${sql.identifier(`${pages}`)}`);
  await limit(Number((await db.column('select * from pragma_page_count'))[0]) + 10);
  const saved = items().map((item) => Object.assign(item, { name: item.name.padEnd(200) }));
  const session = db.orm.session();
  session.save(saved);
  await expect(session.commit()).rejects.toThrow(/full/);
  expect(await names(db)).toEqual([]);
  await limit(1000);
  await session.commit();
  expect(await names(db)).toEqual(keysAndNames(saved));
});

test('on SQLite, a large batch keeps its order where a constraint that is not mapped needs it', async () => {
  const db = await open(sqliteEngine, [Mark], {
    ddl: `create table mark (shelf text, place integer, note text, above integer, primary key (shelf, place),
      foreign key (shelf, above) references mark on delete restrict)`,
  });
  await db.seed(NUMBERS.map((place) => make(Mark, { shelf: 'a', place })));
  await db.run(`update mark set above = place + 1 where place < ${SIZE}`);
  await db.run('update mark set rowid = -rowid');
  const session = db.orm.session();
  session.remove(await session.query(Mark).all());
  await session.commit();
  expect(await db.rows('select * from mark')).toEqual([]);
});

test.each(['update', 'delete'])('on SQLite, a large %s scans no table that was analyzed while small', async (kind) => {
  const db = await open(sqliteEngine, [Token]);
  const tokens = NUMBERS.map((n) => make(Token, { id: Uint8Array.of(n) }));
  await db.seed(tokens.slice(0, 20));
  await db.run('analyze');
  await db.seed(tokens.slice(20));
  const session = db.orm.session();
  const all = await session.query(Token).all();
  if (kind === 'delete') session.remove(all);
  else for (const token of all) token.note = 'edited';

  const bare = new Database(':memory:');
  const run = vi.spyOn(Object.getPrototypeOf(bare.prepare('select 1')), 'run');
  bare.close();
  onTestFinished(() => run.mockRestore());
  await session.commit();
  const steps = (run.mock.contexts as Database.Statement[]).flatMap(({ database, source }, i) =>
    source.startsWith(kind) ? database.prepare(`explain query plan ${source}`).all(...run.mock.calls[i]) : [],
  );
  expect(steps).not.toEqual([]);
  expect(JSON.stringify(steps)).not.toMatch(/SCAN t/);
  expect(await db.column("select id from token where note = ''")).toEqual([]);
});
