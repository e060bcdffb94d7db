import { Column, Entity, ManyToMany, ManyToOne, PrimaryKey, type Relation, Unique, Version } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Tag, tag } from '../support/library.js';
import { openFolders, openLibrary, writesOf } from './fixtures.js';

@Entity('member')
class Member {
  @PrimaryKey('integer') tenant!: number;
  @PrimaryKey('integer') id!: number;
  @ManyToMany(() => Member, { column: ['tenant', 'a'], targetColumn: ['tenant', 'b'] }) friends: Member[] = [];
}

@Entity('task')
class Task {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Member, { column: ['tenant', 'owner_id'] }) owner!: Member;
  @ManyToOne(() => Member, { column: ['tenant', 'author_id'], nullable: true }) author!: Member | null;
}

onEachEngine('ordering writes', (engine) => {
  async function openSlots(nullable: boolean, deferrable = false) {
    @Entity('slot')
    @Unique<Slot>((s) => s.place, { deferrable })
    class Slot {
      @PrimaryKey() id!: number;
      @Column('integer', { nullable }) place!: number;
      @Version() version!: number;
    }
    const db = await open(engine, [Slot]);
    const session = db.orm.session();
    const slots = [1, 2, 3].map((place) => make(Slot, { place }));
    session.save(slots);
    await session.commit();
    const move = async (...places: number[]) => {
      for (const [i, place] of places.entries()) slots[i].place = place;
      await session.commit();
      return db.column(`select place || 'v' || version from slot order by id`);
    };
    return { db, move };
  }

  test('unique values shift, and an impossible swap is named before any write', async () => {
    const { db, move } = await openSlots(false);
    expect(await move(2, 3, 4)).toEqual(['2v2', '3v2', '4v2']);
    expect(await db.sent(() => expect(move(3, 2)).rejects.toThrow('takes the unique Slot.place'))).toEqual([]);
  });

  test.each([false, true])(
    'nullable unique values swap with one rise in version (deferrable: %s)',
    async (deferrable) => {
      const { move } = await openSlots(true, deferrable);
      expect(await move(2, 1)).toEqual(['2v2', '1v2', '3v1']);
    },
  );

  test('a new row takes the unique value of a removed one', async () => {
    const { db, session } = await openLibrary(engine);
    session.save(tag('sf'));
    session.remove(session.reference(Tag, 1));
    await session.commit();
    expect(await db.column('select name from tag order by id')).toEqual(['old', 'sf']);
  });

  test.each([{}, { deferrable: true }, { deferrable: true, onDelete: 'cascade' }] as const)(
    'a row is replaced under its key, and keeps the children moved to it (%o)',
    async (key) => {
      const { session, Folder, pairs } = await openFolders(engine, key);
      const old = await session.getOrThrow(Folder, 1, { include: { children: true } });
      const fresh = make(Folder, { id: 1, children: [...old.children] });
      session.remove(old);
      session.save(fresh);
      await session.commit();
      expect(await pairs()).toEqual(['1<0', '2<1', '3<2', '4<3']);
      expect(await session.get(Folder, 1)).toBe(fresh);
    },
  );

  async function openRing(key: { nullable?: boolean; deferrable?: boolean }, length: number) {
    @Entity('ring')
    class Ring {
      @PrimaryKey() id!: number;
      @ManyToOne(() => Ring, key) next!: Relation<Ring> | null;
    }
    const db = await open(engine, [Ring]);
    const ring = Array.from({ length }, () => make(Ring));
    for (const [i, part] of ring.entries()) part.next = ring[(i + 1) % length];
    const session = db.orm.session();
    session.save(ring[0]);
    return { db, session, ring };
  }

  test.each([{ nullable: true }, { deferrable: true }])(
    'new rows point at each other, and are removed (%o)',
    async (key) => {
      const { db, session, ring } = await openRing(key, 2);
      expect(await writesOf(db, () => session.commit())).toEqual(['insert ring', 'update ring']);
      expect(await db.column('select next_id from ring order by id')).toEqual([2, 1]);
      session.remove(ring);
      await session.commit();
      expect(await db.column('select id from ring')).toEqual([]);
    },
  );

  test('an unbreakable cycle is named before any write', async () => {
    const { db, session } = await openRing({}, 2);
    expect(await db.sent(() => expect(session.commit()).rejects.toThrow('for Ring.next'))).toEqual([]);
  });

  test('a chain of 20,000 new entities overflows no stack', async () => {
    const { db, session, ring } = await openRing({ nullable: true }, 20_000);
    ring[19_999].next = null;
    await session.commit();
    expect(await db.column('select id from ring where next_id is null or next_id <> id - 1')).toEqual([1]);
  });

  async function openTasks() {
    const db = await open(engine, [Member, Task]);
    const session = db.orm.session();
    const [home, away] = [1, 2].map((tenant) => make(Member, { tenant, id: 7 }));
    const task = make(Task, { owner: home, author: home });
    session.save([task, away]);
    await session.commit();
    return { session, home, away, task, rows: () => db.rows('select tenant, owner_id, author_id from task') };
  }

  test('clearing a relation spares the column that it shares', async () => {
    const { session, task, rows } = await openTasks();
    task.author = null;
    await session.commit();
    expect(await rows()).toEqual([{ tenant: 1, owner_id: 7, author_id: null }]);
  });

  test('a shared column changes only when all its relations agree', async () => {
    const { session, task, away, rows } = await openTasks();
    task.author = away;
    expect((await failureOf(() => session.commit())).message).toContain('which Task.owner uses too');
    task.owner = away;
    await session.commit();
    expect(await rows()).toEqual([{ tenant: 2, owner_id: 7, author_id: 7 }]);
  });

  test('entities that differ in a shared column of the link table cannot be linked', async () => {
    const { session, home, away } = await openTasks();
    home.friends.push(away);
    await expect(session.commit()).rejects.toThrow('share the column "tenant"');
  });
});
