import { Column, Entity, ManyToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('account')
class Account {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @ManyToOne(() => Account, { nullable: true }) parent?: Relation<Account> | null;
}

const account = (name: string, id?: number, parent?: Account): Account => make(Account, { id, name, parent });

onEachSchema(
  'assigned and generated keys in one table',
  [Account],
  (engine) =>
    `create table account (id ${serialKey(engine)}, name text not null, parent_id integer references account)`,
  (openDatabase) => {
    test('generated keys come after the assigned ones of the same commit', async () => {
      const db = await openDatabase();
      const accounts = [
        account('a'),
        account('b', 1),
        account('c'),
        account('d', 3),
        account('e', 0),
        account('f', -5),
      ];
      const sent = await db.sent(() => db.seed(accounts));
      expect(accounts.map(({ id }) => id)).toEqual([4, 1, 5, 3, 0, -5]);
      expect(await db.column('select name from account order by id')).toEqual(['f', 'e', 'b', 'd', 'a', 'c']);
      expect(sent.filter((sql) => sql.startsWith('insert'))).toHaveLength(2);
    });

    test('a key assigned in an earlier commit is never generated, and a low one turns nothing back', async () => {
      const db = await openDatabase();
      for (const id of [1, undefined, 10, undefined, 5, undefined]) await db.seed(account('a', id));
      expect(await db.column('select id from account order by id')).toEqual([1, 2, 5, 10, 11, 12]);
    });

    test('a row with an assigned key can be the child of one with a generated key', async () => {
      const db = await openDatabase();
      const root = account('root');
      await db.seed(account('child', 100, root), account('leaf', undefined, account('branch', 50)));
      expect(
        await db.rows('select c.name, p.name as parent from account c join account p on p.id = c.parent_id order by 1'),
      ).toEqual([
        { name: 'child', parent: 'root' },
        { name: 'leaf', parent: 'branch' },
      ]);
    });

    test('assigned keys go first even where they take several statements', async () => {
      const db = await openDatabase();
      await db.seed(account('a'), account('c', 2, account('b', 1)));
      expect(await db.column('select name from account order by id')).toEqual(['b', 'c', 'a']);
    });

    test('a generated parent that takes the key assigned to its child fails the whole commit', async () => {
      const db = await openDatabase();
      const root = account('root');
      expect((await failureOf(() => db.seed(account('child', 1, root)))).name).toBe('UniqueViolationError');
      expect([root.id, await db.rows('select * from account')]).toEqual([undefined, []]);
    });

    test('a rollback takes back generated keys alone', async () => {
      const db = await openDatabase();
      const session = db.orm.session();
      const accounts = [account('a'), account('b', 7)];
      session.save(accounts);
      await session.flush();
      await session.rollback();
      expect(accounts.map(({ id }) => id)).toEqual([undefined, 7]);
      session.save(accounts);
      await session.commit();
      accounts[1].name = 'edited';
      session.remove(accounts[0]);
      await session.commit();
      expect(await db.rows('select id, name from account')).toEqual([{ id: 7, name: 'edited' }]);
    });
  },
);
