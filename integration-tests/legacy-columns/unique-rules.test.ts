import {
  Column,
  connect,
  DeletedAt,
  Entity,
  Index,
  MappingError,
  PrimaryKey,
  type Row,
  SessionError,
  Unique,
  UniqueViolationError,
} from 'tenon-orm';
import { expect, it } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('member')
@Unique<Member>((m) => m.email.lower(), { name: 'one_email', where: (m) => m.deletedAt.isNull() })
@Index<Member>((m) => [m.email.trim().upper(), m.id.desc()], { where: (m) => m.deletedAt.isNotNull() })
class Member {
  @PrimaryKey() id!: number;
  @Column('text') email!: string;
  @DeletedAt() deletedAt!: Date | null;
}

@Entity('address')
@Unique<Address>((a) => a.owner, { where: (a) => a.isDefault })
@Unique<Address>((a) => [a.owner, a.label], { nullsEqual: true })
@Unique<Address>((a) => a.rank, { where: (a) => a.rank.gt(0) })
class Address {
  @PrimaryKey() id!: number;
  @Column('integer') owner = 1;
  @Column('text', { nullable: true }) label?: string | null;
  @Column('boolean') isDefault = false;
  @Column('integer') rank = 0;
}

@Entity('tag')
class Tag {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('text', { unique: true, generated: (t: Row<Tag>) => t.name.lower() }) slug!: string;
}

onEachSchema(
  'unique rules',
  [Member, Address, Tag],
  (engine) => `create table member (id ${serialKey(engine)}, email text not null, deleted_at timestamp);
    create unique index one_email on member (lower(email)) where deleted_at is null;
    create table address (id ${serialKey(engine)}, owner integer not null, label text, is_default boolean not null, rank integer not null);
    create unique index one_default on address (owner) where is_default;
    create unique index one_label on address ${engine.pick({ sqlite: "(owner, ifnull(label, x''))", postgres: '(owner, label) nulls not distinct' })};
    create unique index one_rank on address (rank) where rank > 0;
    create table tag (id ${serialKey(engine)}, name text not null, slug text generated always as (lower(name)) stored unique)`,
  (openDatabase) => {
    const seeded = async (...entities: object[]) => {
      const db = await openDatabase();
      const session = db.orm.session();
      session.save(entities);
      await session.commit();
      return { db, session };
    };

    it('refuses a value in another case, from Tenon and from other programs', async () => {
      const { db } = await seeded(make(Member, { email: 'Ann@x' }));
      const error = await failureOf(() => db.seed(make(Member, { email: 'ANN@x' })));
      expect(error).toBeInstanceOf(UniqueViolationError);
      expect(error).toMatchObject({
        entity: 'Member',
        constraint: 'one_email',
        properties: expect.arrayContaining(['email']),
      });
      await expect(db.run("insert into member (email) values ('ann@X')")).rejects.toThrow(/one_email/);
      await db.run("insert into member (email, deleted_at) values ('bob@x', null), ('ann@x', '2020-01-01 00:00:00')");
      expect(
        await db.orm
          .session()
          .query(Member)
          .where((m) => m.email.lower().eq('ann@x'))
          .count(),
      ).toBe(1);
    });

    it.each([true, false])('passes a value from a removed row to a new one (hard: %s)', async (hard) => {
      const old = ['a', 'b', 'c'].map((email) => make(Member, { email }));
      const { db, session } = await seeded(...old);
      session.save(['A', 'B', 'C'].map((email) => make(Member, { email })));
      session.remove(old, { hard });
      const sent = await db.sent(() => session.commit());
      expect(sent.filter((sql) => /^(insert|update|delete)/.test(sql))).toHaveLength(2);
      expect(await db.column('select email from member where deleted_at is null order by 1')).toEqual(['A', 'B', 'C']);
    });

    it('restores a row while its successor goes', async () => {
      const [first, second] = [make(Member, { email: 'a', deletedAt: new Date(0) }), make(Member, { email: 'A' })];
      const { db, session } = await seeded(first, second);
      await session.restore(first);
      session.remove(second);
      await session.commit();
      expect(await db.column('select email from member where deleted_at is null')).toEqual(['a']);
    });

    it('passes values down a chain of rows, and names a swap that no order can write', async () => {
      const [a, b] = [make(Member, { email: 'a' }), make(Member, { email: 'b' })];
      const { db, session } = await seeded(a, b);
      [a.email, b.email] = ['B', 'A'];
      await expect(session.commit()).rejects.toThrow(SessionError);
      b.email = 'c';
      await session.commit();
      expect(await db.column('select email from member order by id')).toEqual(['B', 'c']);
    });

    it('moves a flag in both directions, and to a new row', async () => {
      const [a, b] = [make(Address, { label: 'a' }), make(Address, { label: 'b', isDefault: true })];
      const { db, session } = await seeded(a, b);
      const c = make(Address, { label: 'c' });
      for (const [from, to] of [
        [b, a],
        [a, b],
        [b, c],
      ]) {
        to.isDefault = true;
        from.isDefault = false;
        session.save(to);
        await session.commit();
        expect(await db.column('select label from address where is_default')).toEqual([to.label]);
      }
    });

    it('orders by a condition on a range', async () => {
      const rows = [0, 0, 1].map((rank, owner) => make(Address, { owner, rank }));
      const { db, session } = await seeded(...rows);
      [rows[0].rank, rows[1].rank, rows[2].rank] = [1, 2, 0];
      await session.commit();
      expect(await db.column('select rank from address order by id')).toEqual([1, 2, 0]);
    });

    it.each([null, undefined])('counts nulls as equal, and passes one on to a label that is %s', async (label) => {
      const old = make(Address, { label: null });
      const { db, session } = await seeded(old, make(Address, { label: '' }), make(Address, { owner: 2 }));
      await expect(db.seed(make(Address, { label }))).rejects.toThrow(UniqueViolationError);
      session.save(make(Address, { label, rank: 5 }));
      session.remove(old);
      await session.commit();
      expect(await db.column('select rank from address where owner = 1 and label is null')).toEqual([5]);
    });

    it('passes on the value of a unique generated column', async () => {
      const [a, b, c] = ['a', 'b', 'c'].map((name) => make(Tag, { name }));
      const { db, session } = await seeded(a, b, c);
      session.save(make(Tag, { name: 'A' }));
      a.name = 'B';
      b.name = 'C';
      session.remove(c);
      await session.commit();
      expect(await db.column('select name from tag order by id')).toEqual(['B', 'C', 'A']);
    });
  },
);

onEachEngine('unique rules that cannot work', (engine) => {
  it('fail at connect', async () => {
    @Entity('sample')
    @Unique<Sample>((s) => s.name.lower(), { deferrable: true })
    @Unique<Sample>((s) => s.body)
    @Index<Sample>(() => 1)
    class Sample {
      @PrimaryKey() id!: number;
      @Column('text') name!: string;
      @Column('text', { lazy: true }) body?: string;
    }
    const driver = (await engine.storage()).driver();
    const error = await failureOf(() => connect({ driver, entities: [Sample] }));
    expect(error).toBeInstanceOf(MappingError);
    expect(error.problems).toEqual(
      [/cannot be deferred/, /lazy column/, /Expected a callback/].map((text) => expect.stringMatching(text)),
    );
  });
});
