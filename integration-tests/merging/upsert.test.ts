import {
  Column,
  CreatedAt,
  DeletedAt,
  Entity,
  ManyToOne,
  PrimaryKey,
  QueryError,
  SessionError,
  Unique,
  UniqueViolationError,
  UpdatedAt,
  ValidationError,
  Version,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';
import { pathsOf } from './shop.js';

@Entity('product')
class Product {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) sku!: string;
  @Column('text') name!: string;
  @Column('integer', { default: 0 }) stock!: number;
  @Version() version!: number;
  @CreatedAt() createdAt!: Date;
  @UpdatedAt() updatedAt!: Date;
}

@Entity<Member>({ table: 'member', filters: { tenant: (m, context) => m.tenant.eq(context.tenant) } })
@Unique<Member>((m) => m.email.lower(), { where: (m) => m.deletedAt.isNull() })
class Member {
  @PrimaryKey() id!: number;
  @Column('text') tenant!: string;
  @Column('text') email!: string;
  @Column('text') name!: string;
  @DeletedAt() deletedAt: Date | null = null;
}

@Entity<Badge>({ table: 'badge', filters: { tenant: (b, context) => b.member.tenant.eq(context.tenant) } })
class Badge {
  @PrimaryKey('text') code!: string;
  @Column('text') title!: string;
  @ManyToOne(() => Member) member!: Member;
}

function ddl(engine: Engine): string {
  const [key, time] = [serialKey(engine), engine.pick({ sqlite: 'text', postgres: 'timestamptz' })];
  return `
    create table product (id ${key}, sku varchar(20) not null unique, name text not null, stock integer not null,
      version integer not null, created_at ${time} not null, updated_at ${time} not null);
    create table member (id ${key}, tenant text not null, email text not null, name text not null, deleted_at ${time});
    create unique index one_email on member (lower(email)) where deleted_at is null;
    create table badge (code text primary key, title text not null, member_id integer not null references member);`;
}

const MEMBERS = `insert into member (id, tenant, email, name, deleted_at) values (71, 'us', 'ann@x', 'Ann', null),
  (72, 'them', 'bob@x', 'Bob', null), (73, 'us', 'cy@x', 'Cy', '2020-01-01T00:00:00.000Z'), (74, 'us', 'di@x', 'Di', null)`;

onEachSchema('upsert', [Product, Member, Badge], ddl, (open) => {
  test('10,000 rows go in one statement', async () => {
    const db = await open();
    await db.seed(make(Product, { sku: 's0', name: 'old', stock: 4 }));
    await using session = db.orm.session();
    const rows = Array.from({ length: 10_000 }, (_, i) => ({ sku: `s${i}`, name: 'new' }));
    const sent = await db.sent(async () => expect(await session.upsert(Product, rows, { on: 'sku' })).toBe(10_000));
    expect(sent.filter((sql) => !/^(begin|commit)/i.test(sql))).toHaveLength(1);
    expect(
      await db.rows(
        'select name, stock, version, cast(count(*) as integer) as n from product group by 1, 2, 3 order by 2',
      ),
    ).toEqual([
      { name: 'new', stock: 0, version: 1, n: 9999 },
      { name: 'new', stock: 4, version: 2, n: 1 },
    ]);
  });

  test('a tracked entity is kept in step, keeps its own edits, and follows a rollback', async () => {
    const db = await open();
    await db.seed(make(Product, { sku: 'a', name: 'old', createdAt: new Date(0), updatedAt: new Date(0) }));
    await using session = db.orm.session();
    const product = await session.getOrThrow(Product, 1);
    product.stock = 9;
    await session.upsert(Product, { id: 1, sku: 'a', name: 'new' });
    expect(product).toMatchObject({ name: 'new', stock: 9, version: 2, createdAt: new Date(0) });
    expect(product.updatedAt.getTime()).toBeGreaterThan(0);
    await session.commit();
    await session.flush();
    await session.upsert(Product, { id: 1, sku: 'a', name: 'undone' });
    await session.rollback();
    expect(product).toMatchObject({ name: 'new', version: 3 });
    expect(await db.rows('select name, stock, version from product')).toEqual([{ name: 'new', stock: 9, version: 3 }]);
  });

  test('update picks what changes in a row that exists, and generated keys pass assigned ones', async () => {
    const db = await open();
    await using session = db.orm.session();
    await session.upsert(
      Product,
      [
        { sku: 'b', name: 'b' },
        { id: 1, sku: 'a', name: 'a' },
      ],
      { on: 'sku' },
    );
    await session.upsert(Product, { sku: 'a', name: 'no', stock: 3 }, { on: 'sku', update: ['stock'] });
    expect(
      await session.upsert(
        Product,
        ['b', 'c'].map((sku) => ({ sku, name: 'c' })),
        { on: 'sku', update: [] },
      ),
    ).toBe(1);
    expect(await db.rows('select name, stock, version from product order by id')).toEqual([
      { name: 'a', stock: 3, version: 2 },
      { name: 'b', stock: 0, version: 1 },
      { name: 'c', stock: 0, version: 1 },
    ]);
  });

  test('bad rows are refused before anything is sent, and a failure writes none', async () => {
    const db = await open();
    await using session = db.orm.session();
    const good = { sku: 'a', name: 'a' };
    const sent = await db.sent(async () => {
      const rows = [good, good, { sku: 'b', name: 'b', stock: 1.5 }, { sku: 'c' }];
      expect(pathsOf(await failureOf(() => session.upsert(Product, rows, { on: 'sku' })))).toEqual([
        'sku',
        'stock',
        'name',
      ]);
      expect(pathsOf(await failureOf(() => session.upsert(Product, good)))).toEqual(['id']);
      for (const [row, on] of [
        [good, 'name'],
        [{ ...good, version: 4 }, 'sku'],
        [{ ...good, nme: 1 }, 'sku'],
        [make(Product, good), 'sku'],
      ] as const)
        expect(await failureOf(() => session.upsert(Product, row as never, { on }))).toBeInstanceOf(QueryError);
      expect(await session.upsert(Product, [])).toBe(0);
    });
    expect(sent).toEqual([]);
    const clashing = [
      { id: 1, ...good },
      { id: 2, ...good, stock: 1 },
    ];
    expect(await failureOf(() => session.upsert(Product, clashing))).toBeInstanceOf(UniqueViolationError);
    expect(await db.rows('select * from product')).toEqual([]);
  });

  test('a rule that ignores case and deleted rows matches so, and a deleted row is not written', async () => {
    const db = await open();
    await db.run(MEMBERS);
    await using session = db.orm.session({ context: { tenant: 'us' } });
    const rows = ['ANN@x', 'cy@x'].map((email) => ({ tenant: 'us', email, name: 'New' }));
    expect(await session.upsert(Member, rows, { on: 'email' })).toBe(2);
    expect(await db.column("select email from member where name = 'New' order by email")).toEqual(['ANN@x', 'cy@x']);
    const twins = ['e@x', 'E@x'].map((email) => ({ tenant: 'us', email, name: 'E' }));
    expect(pathsOf(await failureOf(() => session.upsert(Member, twins, { on: 'email' })))).toEqual(['email']);
    expect(
      pathsOf(await failureOf(() => session.upsert(Member, { id: 73, tenant: 'us', email: 'z', name: 'z' }))),
    ).toEqual(['deletedAt']);
    expect(await db.column('select name from member where id = 73')).toEqual(['Cy']);
  });

  test("another tenant's row is neither overwritten nor revealed, also inside a transaction", async () => {
    const db = await open();
    await db.run(
      `${MEMBERS}; insert into badge (code, title, member_id) values ('ours', 't', 71), ('theirs', 't', 72)`,
    );
    await using session = db.orm.session({ context: { tenant: 'us' } });
    const bob = { tenant: 'us', email: 'bob@x', name: 'Taken' };
    for (const call of [
      () => session.upsert(Member, bob, { on: 'email' }),
      () => session.upsert(Member, bob, { on: 'email', update: ['name'] }),
      () => session.upsert(Member, { ...bob, tenant: 'them' }, { on: 'email' }),
      () => session.upsert(Member, { ...bob, tenant: 'them', email: 'new@x' }, { on: 'email' }),
      () => session.upsert(Badge, { code: 'theirs', title: 'Taken', member: session.reference(Member, 71) }),
      () => session.upsert(Badge, { code: 'ours', title: 'Taken', member: session.reference(Member, 74) }),
    ]) {
      const error = await failureOf(call);
      expect(error).toBeInstanceOf(ValidationError);
      expect(error.message).not.toMatch(/72|Bob/);
      await session.flush();
      await failureOf(call);
      expect(await failureOf(() => session.commit())).toBeInstanceOf(SessionError);
      await session.rollback();
    }
    expect(await db.column('select name from member order by id')).toEqual(['Ann', 'Bob', 'Cy', 'Di']);
    expect(await db.column('select title from badge')).toEqual(['t', 't']);
  });
});
