import { Column, Entity, OptimisticLockError, type Orm, PrimaryKey, type Session, Version } from 'tenon-orm';

export const ACCOUNTS = [1, 2, 3, 4, 5];
export const OPENING_BALANCE = 100;

/** It has no version, which would hide a lock or an isolation level that did nothing. */
@Entity('account')
export class Account {
  @PrimaryKey('integer') id!: number;
  @Column('integer') balance = OPENING_BALANCE;
}

@Entity('versioned_account')
export class VersionedAccount {
  @PrimaryKey('integer') id!: number;
  @Column('integer') balance = OPENING_BALANCE;
  @Version() version!: number;
}

@Entity('transfer')
export class Transfer {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('text') branch!: string;
  @Column('integer') payer!: number;
  @Column('integer') payee!: number;
  @Column('integer') amount!: number;
}

export const bank = [Account, VersionedAccount, Transfer];

export type Order = Omit<Transfer, 'id'>;

/** Gives the other sessions a turn between reading and writing. */
const pause = () => new Promise(setImmediate);

async function book(session: Session, [payer, payee]: Account[], order: Order): Promise<void> {
  await pause();
  const amount = Math.min(order.amount, payer.balance);
  payer.balance -= amount;
  payee.balance += amount;
  session.save(Object.assign(new Transfer(), order, { amount }));
}

const both = (session: Session, entity: typeof Account, { payer, payee }: Order) =>
  Promise.all([session.getOrThrow(entity, payer), session.getOrThrow(entity, payee)]);

/** Each way to make one transfer. It calls `onConflict` whenever it finds that another came first. */
export const strategies = {
  async versions(orm, order, onConflict) {
    await using session = orm.session();
    for (let attempt = 0; ; attempt++) {
      const accounts = await both(session, VersionedAccount, order);
      await book(session, accounts, order);
      try {
        if (order.amount % 2 === 0) await session.flush();
        return await session.commit();
      } catch (error) {
        if (!(error instanceof OptimisticLockError)) throw error;
        onConflict();
        await session.rollback();
        for (const account of accounts) await session.refresh(account);
        await new Promise((resolve) => setTimeout(resolve, Math.random() * attempt));
      }
    }
  },

  'row locks': (orm, order, onConflict) =>
    orm.run(async (session) => {
      // Read before the lock, which therefore has to bring them up to date.
      const accounts = await both(session, Account, order);
      const seen = accounts.map(({ balance }) => balance);
      await pause();
      await orm.transaction(async () => {
        await session
          .query(Account)
          .where((a) => a.id.in([order.payer, order.payee]))
          .orderBy((a) => a.id.asc())
          .lock('update')
          .all();
        if (accounts.some(({ balance }, i) => balance !== seen[i])) onConflict();
        await book(session, accounts, order);
      });
    }),

  async 'serializable retries'(orm, order, onConflict) {
    let attempts = 0;
    await orm.transaction(
      async (session) => {
        if (attempts++ > 0) onConflict();
        await book(session, await both(session, Account, order), order);
      },
      { isolation: 'serializable', retries: 1000 },
    );
  },

  async nothing(orm, order) {
    await using session = orm.session();
    await book(session, await both(session, Account, order), order);
    await session.commit();
  },
} satisfies Record<string, (orm: Orm, order: Order, onConflict: () => void) => Promise<void>>;
