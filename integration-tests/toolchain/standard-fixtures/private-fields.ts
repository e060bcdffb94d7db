import { Column, Embedded, Entity, field, PrimaryKey } from 'tenon-orm';
import { scenario } from './scenario.js';

class Pin {
  @Column('text') #digits = '0000';

  change(digits: string): void {
    if (digits === this.#digits) throw new Error('Choose a new PIN.');
    this.#digits = digits;
  }
}

@Entity({ create: (): Account => new Account() })
class Account {
  @PrimaryKey() id!: number;
  @Column('text') accessor owner = '';
  @Column('integer') #balance = 0;
  @Embedded(() => Pin, { create: () => new Pin() }) pin = new Pin();

  deposit(amount: number): number {
    this.#balance += amount;
    return this.#balance;
  }
}

void scenario([Account], async (orm, sent) => {
  const first = orm.session();
  const account = Object.assign(new Account(), { owner: 'Ann' });
  account.deposit(5);
  first.save(account);
  await first.commit();

  const session = orm.session();
  const loaded = await session
    .query(Account)
    .where({ owner: 'Ann' })
    .where((a) => field(a, '#balance').eq(5))
    .one();
  const before = sent.length;
  await session.commit();
  const sentByCleanCommit = sent.length - before;
  loaded.deposit(2);
  loaded.owner = 'Bob';
  loaded.pin.change('1234');
  await session.commit();
  loaded.deposit(100);
  await session.rollback();
  return { sentByCleanCommit, balance: loaded.deposit(0), json: loaded };
});
