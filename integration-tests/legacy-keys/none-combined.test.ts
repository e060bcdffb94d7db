import { Column, DataError, Entity, ManyToOne, OneToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity()
class Desk {
  @PrimaryKey() id!: number;
  @Column('text', { nullable: true, unique: true }) code: string | null = null;
}

@Entity()
class Clerk {
  @PrimaryKey() id!: number;
  @OneToOne(() => Desk, { none: 0 }) desk?: Relation<Desk> | null;
  @ManyToOne(() => Desk, { none: '', targetKey: 'code' }) spare?: Relation<Desk> | null;
}

onEachSchema(
  'a value that means none, where features combine',
  [Desk, Clerk],
  (engine) => `create table desk (id ${serialKey(engine)}, code text unique);
    create table clerk (id ${serialKey(engine)}, desk_id integer not null, spare_code text not null);
    create unique index one_desk on clerk (desk_id) where desk_id <> 0;`,
  (open) => {
    test('is held by many rows of a one-to-one, whose targets stay unique and can be swapped', async () => {
      const db = await open();
      const session = db.orm.session();
      const clerks = [new Desk(), new Desk(), null, null].map((desk) => make(Clerk, { desk }));
      session.save(clerks);
      await session.commit();
      [clerks[0].desk, clerks[1].desk] = [clerks[1].desk, clerks[0].desk];
      await session.commit();
      expect(await db.column('select desk_id from clerk order by desk_id')).toEqual([0, 0, 1, 2]);

      clerks[2].desk = clerks[0].desk;
      expect((await failureOf(() => session.commit())).name).toBe('UniqueViolationError');
    });

    test('selects no made-up entity for a dangling key', async () => {
      const db = await open();
      await db.run(`insert into desk (id, code) values (1, 'a');
        insert into clerk (id, desk_id, spare_code) values (1, 77, 'zz'), (2, 0, ''), (3, 1, 'a');`);
      const session = db.orm.session();
      const clerks = session.query(Clerk).orderBy((c) => c.id);

      const error = await failureOf(() => clerks.select((c) => c.desk).all());
      expect(error).toBeInstanceOf(DataError);
      expect(error.message).toMatch(/Clerk\.desk.*"desk_id" of table "clerk".*Desk\(id: 77\), which does not exist/);
      expect((await failureOf(() => clerks.select((c) => c.spare).all())).message).toMatch(/Desk\(code: "zz"\)/);
      expect(await session.get(Desk, 77)).toBeNull();

      const sound = clerks.where((c) => c.id.gt(1));
      const desk = await session.get(Desk, 1);
      expect(await sound.select((c) => ({ desk: c.desk, spare: c.spare, id: c.id })).all()).toEqual([
        { desk: null, spare: null, id: 2 },
        { desk, spare: desk, id: 3 },
      ]);
      const desks = session.query(Clerk).select((c) => c.desk);
      expect(new Set(await desks.union(session.query(Desk)).all())).toEqual(new Set([null, desk]));
      const grouped = session
        .query(Clerk)
        .where({ id: 3 })
        .groupBy((c) => c.desk);
      expect(await grouped.select((c) => c.desk).all()).toEqual([desk]);
    });

    test('is paged by a cursor as a null', async () => {
      const db = await open();
      await db.run(`insert into desk (id) values (1), (2);
        insert into clerk (id, desk_id, spare_code) values (1, 2, ''), (2, 0, ''), (3, 1, ''), (4, 0, '');`);
      const query = db.orm
        .session()
        .query(Clerk)
        .orderBy((c) => c.desk.id)
        .select((c) => c.id);
      const seen: number[] = [];
      let after: string | undefined;
      do {
        const page = await query.cursorPage({ pageSize: 1, after });
        seen.push(...page.items);
        after = page.next ?? undefined;
      } while (after);

      expect(seen).toEqual([3, 1, 2, 4]);
    });
  },
);
