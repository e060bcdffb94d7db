import {
  BeforeUpdate,
  Column,
  DeletedAt,
  Entity,
  type HookEvent,
  ManyToMany,
  NotFoundError,
  OptimisticLockError,
  PrimaryKey,
  UniqueViolationError,
  UpdatedAt,
  ValidationError,
  Version,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { type Engine, onEachEngine } from '../support/engines.js';

@Entity('label')
class Label {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
  @DeletedAt() deletedAt!: Date | null;
  onUpdate?: (event: HookEvent) => void;

  @BeforeUpdate() tell(event: HookEvent) {
    this.onUpdate?.(event);
  }
}

@Entity({ table: 'item', inheritance: 'joined' })
class Item {
  @PrimaryKey() id!: number;
  @Version() version!: number;
  @DeletedAt() deletedAt!: Date | null;
  @ManyToMany(() => Label) labels: Label[] = [];
}

@Entity('tool')
class Tool extends Item {
  @Column('integer') size = 1;
  @UpdatedAt() updatedAt!: Date;
}

@Entity('shelf')
class Shelf {
  @PrimaryKey() id!: number;
  @UpdatedAt() updatedAt!: Date;
  @Version() version!: number;
  updates?: number;

  @BeforeUpdate() count() {
    this.updates = (this.updates ?? 0) + 1;
  }
}

const LONG_AGO = new Date('2001-01-01T00:00:00Z');
const include = { labels: true } as const;

async function start(engine: Engine) {
  const db = await open(engine, [Label, Item, Tool, Shelf]);
  const labels = [make(Label, { name: 'a' }), make(Label, { name: 'b' })];
  await db.seed(make(Tool, { labels, updatedAt: LONG_AGO }), make(Shelf, { updatedAt: LONG_AGO }));
  await db.seed(make(Item));
  const versions = (table: string) => db.column(`select version from ${table} order by id`);
  return { db, session: db.orm.session(), versions };
}

onEachEngine('touch', (engine) => {
  test('raises versions and times in several tables at once, with their hooks', async () => {
    const { db, session, versions } = await start(engine);
    const shelf = await session.getOrThrow(Shelf, 1);
    session.touch([...(await session.query(Item).all()), shelf]);
    expect(session.changes().map(({ kind }) => kind)).toEqual(['update', 'update', 'update']);
    await session.commit();
    expect([await versions('item'), await versions('shelf'), shelf.updates]).toEqual([[2, 2], [2], 1]);
    for (const table of ['tool', 'shelf'])
      expect(await db.rows(`select id from ${table} where updated_at > '2002-01-01'`)).toEqual([{ id: 1 }]);
  });

  test('finds a stale row of a joined hierarchy', async () => {
    const { db, session } = await start(engine);
    session.touch(await session.getOrThrow(Tool, 1));
    await db.run('update item set version = 5');
    await expect(session.commit()).rejects.toThrow(OptimisticLockError);
  });

  test('adds nothing to a soft removal, and outlasts a bulk update', async () => {
    const { session, versions } = await start(engine);
    const [tool, item] = [await session.getOrThrow(Tool, 1), await session.getOrThrow(Item, 2)];
    session.touch([tool, item]);
    session.remove(item);
    await session.query(Tool).where({ id: 1 }).update({ size: 2 });
    await session.commit();
    expect([await versions('item'), tool.version]).toEqual([[3, 2], 3]);
  });

  test('by a hook is taken back with the flush that failed', async () => {
    const { session, versions } = await start(engine);
    const [label, shelf] = [await session.getOrThrow(Label, 1), await session.getOrThrow(Shelf, 1)];
    label.onUpdate = (event) => event.session.touch(shelf);
    label.name = 'b';
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    label.name = 'a';
    await session.commit();
    expect(await versions('shelf')).toEqual([1]);

    label.name = 'c';
    await session.commit();
    expect(await versions('shelf')).toEqual([2]);
  });

  test.each([
    ['is taken back with the transaction that was lost', false, 1],
    ["does not take the program's own along with it", true, 2],
  ])('by a hook %s', async (_, isProgramsToo, version) => {
    const { session, versions } = await start(engine);
    const [label, shelf] = [await session.getOrThrow(Label, 1), await session.getOrThrow(Shelf, 1)];
    label.onUpdate = (event) => event.session.touch(shelf);
    label.name = 'c';
    await session.flush();
    if (isProgramsToo) session.touch(shelf);
    const twin = make(Label, { name: 'b' });
    session.save(twin);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    [label.name, twin.name] = ['a', 'd'];
    await session.commit();
    expect(await versions('shelf')).toEqual([version]);
  });

  test('of a reference is work that a scope must commit', async () => {
    const { db } = await start(engine);
    const { orm } = db;
    await expect(orm.run(() => orm.current.touch(orm.current.reference(Shelf, 1)))).rejects.toThrow('never committed');
  });

  test('reaches no row that a filter guards', async () => {
    @Entity<Note>({ table: 'note', filters: { own: (n, context) => n.tenant.eq(Reflect.get(context, 'tenant')) } })
    class Note {
      @PrimaryKey() id!: number;
      @Column('integer') tenant = 1;
      @Version() version!: number;
    }
    const db = await open(engine, [Note]);
    await db.run('insert into note (id, tenant, version) values (1, 1, 1)');
    const touchAs = (tenant: number) =>
      db.orm.transaction((session) => session.touch(session.reference(Note, 1)), { context: { tenant } as never });
    await expect(touchAs(2)).rejects.toThrow(NotFoundError);
    await touchAs(1);
    expect(await db.column('select version from note')).toEqual([2]);
  });

  test('of a reference to no row fails the commit', async () => {
    const { session } = await start(engine);
    session.touch(session.reference(Shelf, 9));
    await expect(session.commit()).rejects.toThrow(NotFoundError);
  });
});

onEachEngine('merge', (engine) => {
  test('raises the version of a subclass only where the members that it sees change', async () => {
    const { db, versions } = await start(engine);
    const put = (labels: number[]) =>
      db.orm.transaction((session) => session.merge(Tool, { id: 1, version: 1, labels }, { include }));
    await put([2, 1]);
    await db.orm.transaction((session) => session.remove(session.reference(Label, 2)));
    await put([1]);
    expect(await versions('item')).toEqual([1, 1]);
    await put([]);
    expect(await versions('item')).toEqual([2, 1]);
  });

  test('that is refused raises no version', async () => {
    const { session, versions } = await start(engine);
    const data = { id: 1, version: 1, size: 'big', labels: [] };
    await expect(session.merge(Tool, data as never, { include })).rejects.toThrow(ValidationError);
    await session.commit();
    expect(await versions('item')).toEqual([1, 1]);
  });
});
