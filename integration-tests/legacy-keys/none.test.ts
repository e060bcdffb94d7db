import { Column, Entity, ManyToOne, not, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('team')
class Team {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @OneToMany(
    () => Clerk,
    (c) => c.team,
  )
  clerks: Clerk[] = [];
}

@Entity('clerk')
class Clerk {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('integer', { nullable: true, index: true }) teamId?: number | null;
  @ManyToOne(() => Team, { none: 0 }) team?: Relation<Team> | null;
  @ManyToOne(() => Clerk, { none: -1 }) boss?: Relation<Clerk> | null;
  @ManyToOne(() => Team, { nullable: true, dangling: 'null' }) former?: Relation<Team> | null;
  @ManyToOne(() => Team, { nullable: true, constraint: false }) wish?: Relation<Team> | null;
}

onEachSchema(
  'foreign keys with a value for none, or with no constraint',
  [Team, Clerk],
  (engine) => `
    create table team (id ${serialKey(engine)}, name text not null);
    create table clerk (id ${serialKey(engine)}, name text not null, team_id integer not null, boss_id integer not null, former_id integer, wish_id integer);
    create index clerk_team on clerk (team_id)`,
  (openDatabase, engine) => {
    async function seeded() {
      const db = await openDatabase();
      const ann = make(Clerk, { name: 'Ann', team: make(Team, { name: 'Red' }) });
      await db.seed(ann, make(Clerk, { name: 'Bob', boss: ann, team: null }));
      const session = db.orm.session();
      const clerks = session.query(Clerk).orderBy((c) => c.id.asc());
      const keys = (): Promise<unknown[]> => db.column(`select team_id || ' ' || boss_id from clerk order by id`);
      return { db, session, clerks, names: clerks.select((c) => c.name), keys };
    }

    test('null is written as that value, which reads as null', async () => {
      const { db, session, clerks, keys } = await seeded();
      expect(await keys()).toEqual(['1 -1', '0 1']);
      const [ann, bob] = await clerks.include({ team: true, boss: true }).all();
      expect([ann.boss, bob.team, bob.teamId, bob.boss]).toEqual([null, null, null, ann]);
      expect(await clerks.select((c) => ({ team: c.teamId, boss: c.boss.id, name: c.boss.name })).all()).toEqual([
        { team: 1, boss: null, name: null },
        { team: null, boss: 1, name: 'Ann' },
      ]);
      expect(await db.sent(() => session.commit())).toEqual([]);
      ann.team = null;
      bob.boss = null;
      bob.teamId = 1;
      await session.commit();
      expect(await keys()).toEqual(['0 -1', '1 -1']);
      expect(ann.teamId).toBeNull();
    });

    test('filters take it for null, even beside a row with that key', async () => {
      const { db, session, names } = await seeded();
      await db.run(`insert into team (id, name) values (0, 'Nobody')`);
      expect(await names.where((c) => c.teamId.isNull()).all()).toEqual(['Bob']);
      expect(await names.where((c) => not(c.teamId.isNull())).all()).toEqual(['Ann']);
      expect(await names.where((c) => c.team.id.isNotNull()).all()).toEqual(['Ann']);
      expect(await names.where((c) => c.teamId.ne(1)).all()).toEqual(['Bob']);
      expect(await names.where((c) => c.teamId.lt(5)).all()).toEqual(['Ann']);
      expect(await names.where((c) => c.teamId.in([0, 1])).all()).toEqual(['Ann']);
      expect(await names.where((c) => c.teamId.notIn([0, 1])).all()).toEqual(['Bob']);
      expect(await names.where((c) => c.team.name.eq('Nobody')).all()).toEqual([]);
      expect(
        await session
          .query(Team)
          .where((t) => t.clerks.some())
          .select((t) => t.name)
          .all(),
      ).toEqual(['Red']);
      const nobody = await session.getOrThrow(Team, 0, { include: { clerks: true } });
      expect(nobody.clerks).toEqual([]);
      nobody.clerks.push(make(Clerk, { name: 'Cy' }));
      expect((await failureOf(() => session.commit())).message).toMatch(/stands for no row/);
    });

    test('filters compare the bare column, so an index serves them', async () => {
      const { db, session } = await seeded();
      const clerks = session.query(Clerk).select((c) => c.name);
      const sent = await db.sent(async () => {
        await clerks.where((c) => c.teamId.eq(1)).all();
        await clerks.where((c) => c.teamId.in([1, 2])).all();
        await clerks.where((c) => c.teamId.gt(1)).all();
        await clerks.where((c) => c.teamId.isNull()).all();
        await clerks.where((c) => c.team.name.eq('Red')).all();
        await session
          .query(Team)
          .where((t) => t.clerks.some())
          .all();
      });
      expect(sent.filter((sql) => sql.includes('nullif'))).toEqual([]);
      if (engine.name !== 'sqlite') return;
      expect((await db.rows(`explain query plan ${sent[0]}`, 1))[0].detail).toMatch(/USING INDEX/);
    });

    test('a bulk update writes it for null, given or computed', async () => {
      const { session, keys } = await seeded();
      const ann = await session.getOrThrow(Clerk, 1, { include: { team: true } });
      await session
        .query(Clerk)
        .allRows()
        .update((c) => ({ teamId: c.teamId.plus(0), boss: null }));
      expect(await keys()).toEqual(['1 -1', '0 -1']);
      await session
        .query(Clerk)
        .allRows()
        .update(() => ({ team: null }));
      expect(await keys()).toEqual(['0 -1', '0 -1']);
      expect([ann.team, ann.teamId]).toEqual([null, null]);
    });

    test('new rows that point at each other are inserted and removed', async () => {
      const { session, keys } = await seeded();
      const [cy, di, ed] = ['Cy', 'Di', 'Ed'].map((name) => make(Clerk, { name }));
      [cy.boss, di.boss, ed.boss] = [di, cy, ed];
      session.save([cy, di, ed]);
      await session.commit();
      expect((await keys()).slice(2).sort()).toEqual([cy, di, ed].map(({ id }) => `0 ${id}`).sort());
      session.remove([cy, di, ed]);
      await session.commit();
      expect(await keys()).toHaveLength(2);
    });

    test('assigning that value to the scalar is refused, and null clears the relation', async () => {
      const { session, keys } = await seeded();
      const ann = await session.getOrThrow(Clerk, 1, { include: { team: true } });
      ann.teamId = 0;
      expect((await failureOf(() => session.commit())).message).toMatch(/stands for no row. Assign null/);
      ann.teamId = null;
      await session.commit();
      expect(await keys()).toEqual(['0 -1', '0 1']);
      expect((await session.getOrThrow(Clerk, 1, { include: { team: true } })).team).toBeNull();
    });

    test('a dangling key is an error that names the row, and can be mended', async () => {
      const { db, session, clerks, keys } = await seeded();
      await db.run('update clerk set team_id = 77, wish_id = 78 where id = 2');
      const error = await failureOf(() => clerks.include({ team: true }).all());
      expect(error.name).toBe('DataError');
      expect(error.message).toMatch(
        /Clerk.team of Clerk\(id: 2\) points to Team\(id: 77\).*"team_id" of table "clerk"/,
      );
      expect((await failureOf(() => clerks.untracked().include({ wish: true }).all())).message).toMatch(
        /Team\(id: 78\)/,
      );
      (await session.getOrThrow(Clerk, 2)).team = null;
      await session.commit();
      expect(await keys()).toEqual(['1 -1', '0 1']);
    });

    test('a dangling key that reads as null is null in queries too, and is never written back', async () => {
      const { db, session, clerks, names } = await seeded();
      await db.run('update clerk set former_id = id');
      const [ann, bob] = await clerks.include({ former: true }).all();
      expect([ann.former?.name, bob.former]).toEqual(['Red', null]);
      expect(await names.where((c) => c.former.id.isNull()).all()).toEqual(['Bob']);
      expect(await clerks.select((c) => c.former).all()).toEqual([ann.former, null]);
      bob.name = 'Rob';
      await session.commit();
      await session.refresh(bob);
      await session.commit();
      expect(bob.former).toBeNull();
      expect(await db.column('select former_id from clerk order by id')).toEqual([1, 2]);
    });

    test('a projection through the relation keeps the row whose key dangles', async () => {
      const { db, clerks } = await seeded();
      await db.run('update clerk set wish_id = id');
      expect(await clerks.select((c) => c.wish.name).all()).toEqual(['Red', null]);
    });

    test('removing a target leaves the keys that point to it, and those that may dangle read as null', async () => {
      const { db, session } = await seeded();
      await db.run('update clerk set former_id = 1');
      const bob = await session.getOrThrow(Clerk, 2, { include: { former: true } });
      session.remove(bob.former as Team);
      await session.commit();
      expect(bob.former).toBeNull();
      expect(await db.sent(() => session.commit())).toEqual([]);
      expect(await db.column('select former_id from clerk')).toEqual([1, 1]);
    });
  },
);
