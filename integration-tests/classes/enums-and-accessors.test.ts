import { Column, defineType, Embedded, Entity, enumOf, field, PrimaryKey } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

enum Colour {
  Red = 'red',
  Blue = 'blue',
}
enum Priority {
  Low,
  High,
}
const state = enumOf(
  new Map([
    ['open', 'O'],
    ['closed', 'C'],
  ] as const),
);
const labels = defineType({
  base: 'text',
  toDatabase: (value: Set<string>) => [...value].sort().join(','),
  fromDatabase: (text) => new Set(text.split(',').filter(Boolean)),
});

@Entity('ticket')
class Ticket {
  @PrimaryKey() id!: number;
  @Column(enumOf(Colour)) colour: Colour = Colour.Red;
  @Column(enumOf(Priority)) priority: Priority = Priority.Low;
  @Column(state, { default: 'open' }) state!: 'open' | 'closed';
  @Column(labels) labels = new Set<string>();
}

onEachSchema(
  'enums and mutable types',
  [Ticket],
  (engine) =>
    `create table ticket (id ${serialKey(engine)}, colour text not null, priority integer not null, state char(1) not null, labels text not null)`,
  (open) => {
    test('are stored as text, numbers and codes, and filtered by member', async () => {
      const db = await open();
      await db.seed(make(Ticket), make(Ticket, { colour: Colour.Blue, priority: Priority.High, state: 'closed' }));
      expect(await db.rows('select colour, priority, state from ticket order by id')).toEqual([
        { colour: 'red', priority: 0, state: 'O' },
        { colour: 'blue', priority: 1, state: 'C' },
      ]);
      const session = db.orm.session();
      const tickets = session.query(Ticket).orderBy((t) => t.id);
      expect(await tickets.select((t) => t.state).all()).toEqual(['open', 'closed']);
      const first = await tickets
        .where({ colour: Colour.Red, priority: Priority.Low })
        .where((t) => t.state.in(['open']))
        .one();
      expect(await tickets.where({ state: 'closed' }).delete()).toBe(1);
      first.state = 'O' as never;
      expect((await failureOf(() => session.commit())).message).toMatch(/Ticket\.state.*open, closed/);
      first.state = 'closed';
      await session.commit();

      expect(await db.column('select state from ticket')).toEqual(['C']);
    });

    test('show an edit inside a value, after an insert, a load and a rollback', async () => {
      const db = await open();
      const session = db.orm.session();
      const ticket = make(Ticket);
      session.save(ticket);
      await session.commit();
      ticket.labels.add('b');
      await session.commit();
      ticket.labels.add('lost');
      await session.flush();
      await session.rollback();
      expect(ticket.labels).toEqual(new Set(['b']));

      const other = db.orm.session();
      const loaded = await other
        .query(Ticket)
        .where({ labels: new Set(['b']) })
        .one();
      expect(await db.sent(() => other.commit())).toEqual([]);
      loaded.labels.add('a');
      await other.commit();
      expect(await db.column('select labels from ticket')).toEqual(['a,b']);
    });

    test.each([
      ['colour', "'x'"],
      ['priority', '9'],
      ['state', "'X'"],
    ])('name the table, key and column of an unknown %s', async (column, stored) => {
      const db = await open();
      await db.seed(make(Ticket, { id: 7 }));
      // A copy has none of the checks that createSchema adds.
      await db.run(`create table copy as select * from ticket; drop table ticket; alter table copy rename to ticket;
        update ticket set ${column} = ${stored}`);
      const error = await failureOf(() => db.orm.session().query(Ticket).all());

      expect(error.name).toBe('DataError');
      expect(error.message).toMatch(new RegExp(`column "${column}" of table "ticket".*7`));
    });
  },
);

abstract class Keyed {
  @PrimaryKey() readonly id!: number;
}

abstract class Owned extends Keyed {
  @Column('text') protected owner: string;

  constructor(owner: string) {
    super();
    this.owner = owner;
  }
}

class Code {
  #text = '';
  @Column('text')
  get text(): string {
    return this.#text;
  }
  set text(text: string) {
    this.#text = text;
  }
}

@Entity({ table: 'account', create: () => new Account('') })
class Account extends Owned {
  @Column('integer', { name: 'balance' }) private cents = 0;
  @Embedded(() => Code, { create: () => new Code() }) code = new Code();
  #email = '';

  @Column('text')
  get email(): string {
    return this.#email;
  }
  set email(email: string) {
    this.#email = email.toLowerCase();
  }

  deposit(cents: number): number {
    this.cents += cents;
    return this.cents;
  }
}

@Entity('safe')
class Safe extends Owned {}

onEachSchema(
  'private state and base classes',
  [Account, Safe],
  (engine) => `create table safe (id ${serialKey(engine)}, owner text not null);
    create table account (id ${serialKey(engine)}, owner text not null, balance integer not null, email text not null, code_text text not null)`,
  (open) => {
    test('are inserted, filtered, updated, restored and deleted', async () => {
      const db = await open();
      await db.seed(Object.assign(new Account('Ann'), { email: 'ANN@X' }), new Safe('Bob'));
      const session = db.orm.session();
      const reference = session.reference(Account, 1);
      const account = await session
        .query(Account)
        .where({ email: 'ann@x' })
        .where((a) => field(a, 'cents').eq(0))
        .one();
      expect(account).toBe(reference);
      expect(await db.sent(() => session.commit())).toEqual([]);
      account.deposit(5);
      account.email = 'NEW@X';
      account.code.text = 'A1';
      await session.commit();
      expect(await db.rows('select * from account')).toEqual([
        { id: 1, owner: 'Ann', balance: 5, email: 'new@x', code_text: 'A1' },
      ]);
      account.deposit(1);
      account.email = account.code.text = 'lost';
      await session.rollback();
      expect([account.deposit(0), account.email, account.code.text]).toEqual([5, 'new@x', 'A1']);

      session.remove(account);
      await session.commit();
      expect(await db.column('select owner from account union all select owner from safe')).toEqual(['Bob']);
      expect((await failureOf(() => session.query(Owned).all())).message).toMatch(/Owned/);
    });
  },
);
